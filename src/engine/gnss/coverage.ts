import { OmmgpsError } from '../errors';
import { gpsToUtcMs, utcText } from '../geodesy/time';
import { aside, joined, msg, type Message } from '../message';
import { notice, type Notify } from '../notices';
import { settingControl } from '../settings/table';
import type { RawGnss } from '../trip';
import type { Ephemeris } from './navigation';
import { systemOf, systemOfLetter, SYSTEMS } from './systems';

function parseSystems(letters: string): number[] {
  const systems = [...letters.toUpperCase().replace(/[\s,+]/g, '')].map(systemOfLetter);
  if (systems.length > 0 && !systems.includes(-1)) return systems;
  const choices = joined(
    SYSTEMS.map(({ letter, name }) => msg`${letter} for ${name}`),
    ', ',
  );
  const control = settingControl('systems');
  const place = { commandLine: msg`(systems, ${control})`, panel: msg`${aside(control)}` };
  const problem = msg`Constellations ${place} cannot be "${letters}".`;
  throw new OmmgpsError('bad-setting', problem, msg`Give one or more letters: ${choices}.`);
}

function namesOf(systems: number[]): string {
  return systems.map((system) => SYSTEMS[system].name).join(', ');
}

function spanOf(gpsTimesS: number[]): Message {
  const text = (gpsS: number): string => utcText(gpsToUtcMs(gpsS)).slice(0, 16);
  const firstS = gpsTimesS.reduce((a, b) => Math.min(a, b));
  const lastS = gpsTimesS.reduce((a, b) => Math.max(a, b));
  return msg`${text(firstS)} to ${text(lastS)} UTC`;
}

/** The ephemerides of the wanted systems that reach the time of the observations. Throws when there are none. */
export function usableEphemerides({ observations, navigation }: RawGnss, letters: string, notify: Notify): Ephemeris[] {
  const wanted = parseSystems(letters);
  const recorded = [...new Set([...new Set(observations.satellite)].map(systemOf))].sort();
  const systems = recorded.filter((system) => wanted.includes(system));
  if (systems.length === 0) {
    const problem = msg`There are no pseudoranges of ${namesOf(wanted)}.`;
    const remedy =
      recorded.length > 0
        ? msg`Set the constellations ${aside(settingControl('systems'))} to include ${namesOf(recorded)}.`
        : msg`Check the recording.`;
    throw new OmmgpsError('missing-input', problem, remedy, { file: observations.name });
  }

  const firstS = observations.gpsTimeS[0];
  const lastS = observations.gpsTimeS[observations.gpsTimeS.length - 1];
  const offered = navigation.ephemerides.filter(({ satellite }) => systems.includes(systemOf(satellite)));
  const usable = offered.filter(({ satellite, orbitTimeS }) => {
    const { maxAgeS } = SYSTEMS[systemOf(satellite)];
    return orbitTimeS >= firstS - maxAgeS && orbitTimeS <= lastS + maxAgeS;
  });
  if (usable.length === 0) {
    const held =
      offered.length > 0
        ? msg`The ephemeris covers ${spanOf(offered.map(({ orbitTimeS }) => orbitTimeS))}`
        : msg`There is no ephemeris of ${namesOf(systems)}`;
    const problem = msg`${held}, and the observations run from ${spanOf([firstS, lastS])}.`;
    const remedy = msg`Give a navigation file of ${namesOf(systems)} for the day of the drive.`;
    throw new OmmgpsError('no-overlap', problem, remedy, { file: navigation.name });
  }

  const lacking = systems.filter((system) => !usable.some(({ satellite }) => systemOf(satellite) === system));
  if (lacking.length > 0) {
    const stale = offered.some(({ satellite }) => lacking.includes(systemOf(satellite)));
    const text = msg`${namesOf(lacking)}: recorded but not used, for lack of ephemeris at the time of the drive. Add that day's navigation file to use more satellites.`;
    notify(notice(stale ? 'warning' : 'info', 'system-without-ephemeris', text, { file: navigation.name }));
  }
  return usable;
}
