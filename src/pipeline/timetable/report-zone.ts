import { OmmgpsError } from '../../engine/errors';
import type { LineSet } from '../../engine/features';
import { labelled, msg } from '../../engine/message';
import { settingControl } from '../../engine/settings/table';
import type { Trip } from '../../engine/trip';
import { UTC, type LocalZone } from '../../reports/local-time';

/** What may say where a job's clocks are. */
export interface ZoneClues {
  /** The timetable's zone, and then the track's. */
  names: (string | undefined)[];
  /** Longitude and latitude. */
  place?: [number, number];
}

export function placeOf(trips: Trip[], lines?: LineSet): ZoneClues['place'] {
  for (const { track } of trips) {
    const row = track?.lonDeg.findIndex((lonDeg) => !Number.isNaN(lonDeg)) ?? -1;
    if (track && row >= 0) return [track.lonDeg[row], track.latDeg[row]];
  }
  const part = lines?.features.find(({ parts }) => parts[0]?.length > 0)?.parts[0];
  return part && [part[0], part[1]];
}

/** Undefined for a name that is not known, and for GPS time, by which nobody lives. */
export async function localZone(name = ''): Promise<LocalZone | undefined> {
  const { findZone } = await import('../../formats/time/zones');
  const offsetMs = (await findZone(name.trim()))?.offsetMs;
  return offsetMs && { name: name.trim(), offsetMs };
}

/** The zone of periods and service dates: the setting's, or else the first of the clues. */
export async function reportZone(setting: string, { names, place }: ZoneClues): Promise<LocalZone> {
  if (setting) {
    const zone = await localZone(setting);
    if (zone) return zone;
    const remedy = msg`Set ${labelled(settingControl('reportZone'))} to a name such as America/New_York, or an offset such as +02:00.`;
    throw new OmmgpsError('bad-setting', msg`The time zone "${setting}" is not known.`, remedy);
  }
  for (const name of names) {
    const zone = await localZone(name);
    if (zone) return zone;
  }
  if (!place) return UTC;
  const { default: zoneNameAt } = await import('@photostructure/tz-lookup');
  return (await localZone(zoneNameAt(place[1], place[0]))) ?? UTC;
}
