import type { Table } from '../table/table';
import { ABOUT_THE_REPORT } from './title-date';
import { findZone, zoneInName } from './zones';

/**
 * Zones by the names that people and Windows give them, the longer names first. "Pacific Standard Time" is Windows'
 * name for the zone all year round, so each keeps its daylight saving.
 */
const SPOKEN_ZONES: [name: string, zone: string][] = [
  ['aus(tralian)? eastern', 'Australia/Sydney'],
  ['(cen\\.? australia|australian central)', 'Australia/Adelaide'],
  ['(w\\.? australia|australian western)', 'Australia/Perth'],
  ['e\\.? australia', 'Australia/Brisbane'],
  ['(central europe(an)?|w\\.? europe|romance)', 'Europe/Berlin'],
  ['(eastern european|fle|gtb)', 'Europe/Helsinki'],
  ['western european', 'Europe/Lisbon'],
  ['(british|uk|london|gmt(?= standard))', 'Europe/London'],
  ['(arizona|us mountain(?= standard))', 'America/Phoenix'],
  ['canada central', 'America/Regina'],
  ['(?<!(sa|west|central) )pacific', 'America/Los_Angeles'],
  ['mountain', 'America/Denver'],
  ['(?<!aus )central', 'America/Chicago'],
  ['(?<!sa )eastern', 'America/New_York'],
  ['atlantic', 'America/Halifax'],
  ['newfoundland', 'America/St_Johns'],
  ['alaskan?', 'America/Anchorage'],
  ['hawaii(an)?', 'Pacific/Honolulu'],
  ['new zealand', 'Pacific/Auckland'],
  ['indian?', 'Asia/Kolkata'],
  ['(china|beijing)', 'Asia/Shanghai'],
  ['(japan|tokyo)', 'Asia/Tokyo'],
  ['korean?', 'Asia/Seoul'],
  ['singapore', 'Asia/Singapore'],
  ['moscow', 'Europe/Moscow'],
  ['south africa(n)?', 'Africa/Johannesburg'],
];
/** Spares most text the cost of a pattern for each name. */
const ANY_SPOKEN_ZONE = new RegExp(SPOKEN_ZONES.map(([name]) => name).join('|'), 'i');
const NORTH_AMERICAN: Record<string, string> = {
  p: 'America/Los_Angeles',
  m: 'America/Denver',
  c: 'America/Chicago',
  e: 'America/New_York',
};
/** People write a zone's winter name all year round. */
const WINTER_NAMES: Record<string, string | undefined> = {
  ...{ PST: NORTH_AMERICAN.p, MST: NORTH_AMERICAN.m, CST: NORTH_AMERICAN.c, EST: NORTH_AMERICAN.e },
  ...{ CET: 'Europe/Berlin', MEZ: 'Europe/Berlin', EET: 'Europe/Helsinki', AEST: 'Australia/Sydney' },
};
const ABOUT_THE_ZONE =
  /\b(time.?zone|tz|(utc|gmt).?offset|time(stamp)?s? (are|in|shown|displayed)|all times)\b|zeitzone|zeiten in|fuseau|zona horaria|fuso/i;
const HAS_DATE = /\d:\d\d:\d\d|\d[-/.]\d\d?[-/.]\d/;

const spaced = (text: string): string => text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replaceAll('_', ' ');

/** A word such as Central or Sydney names a zone only in text that is known to be about times. */
function spokenZone(text: string, isAboutTimes: boolean): string | undefined {
  const words = spaced(text);
  const forms = (name: string): RegExp =>
    new RegExp(
      String.raw`\b${name}( (standard|daylight|summer))? time\b|\bUS/${name}${isAboutTimes ? String.raw`|\b${name}(\)|$)` : ''}`,
      'i',
    );
  const spoken = ANY_SPOKEN_ZONE.test(words) ? SPOKEN_ZONES.find(([name]) => forms(name).test(words))?.[1] : undefined;
  if (spoken || !isAboutTimes) return spoken;
  const short = /[[(]([PMCE])T[\])]|\s([PMCE])T$|(?<=time) ([pe])t$/.exec(words)?.slice(1).find(Boolean);
  const pair = /\b([A-Z]{3,4}) ?\/ ?[A-Z]{1,3}[SD][TZ]\b/.exec(words)?.[1];
  return NORTH_AMERICAN[short?.toLowerCase() ?? ''] ?? WINTER_NAMES[pair ?? ''];
}

function zoneOfCity(text: string): string | undefined {
  const words = new Set(text.match(/\p{Lu}\p{Ll}+/gu)?.flatMap((word, i, all) => [word, `${word}_${all[i + 1]}`]));
  return words.size === 0
    ? undefined
    : Intl.supportedValuesOf('timeZone').find((zone) => words.has(zone.split('/')[1]));
}

function zoneInLine(line: string): string | undefined {
  if (!ABOUT_THE_ZONE.test(line)) {
    const abbreviation = HAS_DATE.test(line) ? /\d(?: [AP]M)? ([A-Z]{3,4})\b(?<!AM|PM)\W*$/.exec(line)?.[1] : undefined;
    const isStated = /\b(UTC|GMT) ?[-+−]\d|\([A-Z][a-z]+\/[A-Z]/.test(line);
    return spokenZone(line, false) ?? (isStated ? zoneInName(line) : abbreviation && zoneInName(`(${abbreviation})`));
  }
  const offset = /(?<=[\s:=])[-+]\d\d?(:?\d\d)?\s*$|(?<=\s)[-+]\d\d:\d\d\b/.exec(line)?.[0].trim();
  const ofWindows = /\((UTC|GMT)([-+]\d\d:\d\d)?\) (\p{L}.*)/u.exec(line)?.[3];
  // Windows puts the winter's offset before a name, so the name counts for more.
  return (
    (/[a-z]\/[A-Z]/.test(line) ? zoneInName(line) : undefined) ??
    spokenZone(line, true) ??
    zoneOfCity(ofWindows ?? '') ??
    (/offset/i.test(line) ? offset : undefined) ??
    zoneInName(line) ??
    offset ??
    zoneOfCity(line)
  );
}

/** The zone that the names of the columns of times spell out, or that the table's title states. */
export function zoneInWords(table: Table, columns: number[]): string | undefined {
  const inName = (name: string): string | undefined =>
    spokenZone(name, true) ?? zoneOfCity(/[[(](.*)/.exec(name)?.[1] ?? '');
  const title = table.title ?? [];
  const lines = [
    ...title.filter((line) => ABOUT_THE_ZONE.test(line)),
    ...title.filter(
      (line) => !HAS_DATE.test(line) || (!ABOUT_THE_REPORT.test(line) && /\d.*( - |\bto\b|–).*\d/.test(line)),
    ),
  ];
  return columns.map((column) => inName(table.names[column])).find(Boolean) ?? lines.map(zoneInLine).find(Boolean);
}

export const isWinterName = (name: string): boolean => WINTER_NAMES[name] !== undefined;

/** The zone that a winter name such as EST may stand for, if its clocks were an hour on at that moment. */
export async function zoneInSummer(name: string, timeMs: number): Promise<string | undefined> {
  const region = WINTER_NAMES[name];
  if (!region || Number.isNaN(timeMs)) return undefined;
  const [fixed, changing] = await Promise.all([name, region].map(findZone));
  return fixed?.offsetMs?.(timeMs) === changing?.offsetMs?.(timeMs) ? undefined : region;
}
