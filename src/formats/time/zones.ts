import { OmmgpsError } from '../../engine/errors';
import { DAY_MS, GPS_EPOCH_MS, gpsToUtcMs, HOUR_MS } from '../../engine/geodesy/time';
import { msg } from '../../engine/message';
import { readControl } from '../read-options';

/** Turns a clock's reading into UTC. Where the clocks go back, it takes the moment closest to `nearMs`, or the first. */
export interface Zone {
  toUtcMs(wallMs: number, nearMs: number): number;
  /** True once a reading has fallen in an hour that the clocks repeat. */
  metFold: boolean;
  /** Local time minus UTC. Absent for GPS time. */
  offsetMs?: (utcMs: number) => number;
}

const QUARTER_MS = HOUR_MS / 4;

/** IST is left out: it is India, Ireland or Israel. */
const ABBREVIATION_HOURS: Record<string, number | undefined> = {
  ...{
    Z: 0,
    UT: 0,
    UTC: 0,
    GMT: 0,
    WET: 0,
    WEST: 1,
    BST: 1,
    CET: 1,
    MEZ: 1,
    CEST: 2,
    MESZ: 2,
    EET: 2,
    EEST: 3,
    MSK: 3,
  },
  ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10, BRT: -3 },
  ...{
    SAST: 2,
    SGT: 8,
    HKT: 8,
    AWST: 8,
    JST: 9,
    KST: 9,
    ACST: 9.5,
    ACDT: 10.5,
    AEST: 10,
    AEDT: 11,
    NZST: 12,
    NZDT: 13,
  },
};

function fixedOffsetMs(name: string): number | undefined {
  const offset = /^(?:UTC|GMT)? ?([-+−])(\d\d?):?([0-5]\d)?$/i.exec(name);
  const hours = offset
    ? (offset[1] === '+' ? 1 : -1) * (Number(offset[2]) + Number(offset[3] ?? 0) / 60)
    : ABBREVIATION_HOURS[name.toUpperCase()];
  return hours !== undefined && Math.abs(hours) <= 14 ? Math.round(hours * HOUR_MS) : undefined;
}

class FixedZone implements Zone {
  readonly metFold = false;

  constructor(private readonly aheadMs: number) {}

  readonly offsetMs = (): number => this.aheadMs;

  toUtcMs(wallMs: number): number {
    return wallMs - this.aheadMs;
  }
}

function changingZone(offsetMinutesAt: (utcMs: number) => number): Zone {
  // Asking the zone is slow, and clocks only ever change on a quarter hour.
  const known = new Map<number, number>();
  const offsetMs = (utcMs: number): number => {
    const quarter = Math.floor(utcMs / QUARTER_MS);
    const offset = known.get(quarter) ?? Math.round(offsetMinutesAt(quarter * QUARTER_MS) * 60_000);
    known.set(quarter, offset);
    return offset;
  };
  const zone: Zone = {
    metFold: false,
    offsetMs,
    toUtcMs(wallMs, nearMs) {
      const dayMs = Math.floor(wallMs / DAY_MS) * DAY_MS;
      const [byOld, byNew] = [wallMs - offsetMs(dayMs - DAY_MS), wallMs - offsetMs(dayMs + 2 * DAY_MS)];
      if (byOld === byNew || byNew + offsetMs(byNew) !== wallMs) return byOld;
      if (byOld + offsetMs(byOld) !== wallMs) return byNew;
      zone.metFold = true;
      return Math.abs(byNew - nearMs) < Math.abs(byOld - nearMs) ? byNew : byOld;
    },
  };
  return zone;
}

/** An IANA name, an offset, a usual abbreviation, or GPS. Undefined for anything else. */
export async function findZone(name: string): Promise<Zone | undefined> {
  if (/^gpst?$/i.test(name)) return { metFold: false, toUtcMs: (wallMs) => gpsToUtcMs((wallMs - GPS_EPOCH_MS) / 1000) };
  const offsetMs = fixedOffsetMs(name);
  if (offsetMs !== undefined) return new FixedZone(offsetMs);
  if (!name.includes('/')) return undefined;
  const zone = (await import('luxon')).IANAZone.create(name);
  return zone.isValid ? changingZone((utcMs) => zone.offset(utcMs)) : undefined;
}

export async function requireZone(name: string): Promise<Zone> {
  const zone = await findZone(name.trim());
  if (zone) return zone;
  const remedy = msg`Set ${readControl('timeZone')} to a name such as Europe/London or America/New_York, an offset such as +02:00, UTC or GPS.`;
  throw new OmmgpsError('bad-setting', msg`The time zone "${name}" is not known.`, remedy);
}

/** The zone that a column's name states, as in "Time (UTC+2)" and "GPST". */
export function zoneInName(name: string): string | undefined {
  if (/gpst(?!ime)/i.test(name)) return 'GPS';
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/(UTC)(?=[A-Z])/, '$1 ');
  const offset = /(?:utc|gmt) ?[-+−–] ?\d\d?(?::?\d\d)?|(?<=[[(])[-+−–]\d\d:?\d\d(?=[\])])/i.exec(spaced)?.[0];
  if (offset) return offset.replace(/ ?[−–] ?/, '-').replace(/(?<=[-+]) /, '');
  if (/(?<![a-z])(utc|gmt|zulu)(?![a-z])|^utc|utc$/i.test(spaced)) return 'UTC';
  const place = /\b(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)\/[\w/]+/.exec(name)?.[0];
  // Left out are those with other meanings, as in time_est, and those of two places.
  const last = /[\s_](?!(?:est|west|wet|[bc]st)$)([a-z]{3,4})$/i.exec(name)?.[1];
  const abbreviation = /[[(]([A-Z]{3,4})[\])]/.exec(name)?.[1] ?? last?.toUpperCase();
  return place ?? (abbreviation && fixedOffsetMs(abbreviation) !== undefined ? abbreviation : undefined);
}
