import type { Table } from '../table/table';
import { zoneInName } from './zones';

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
const NORTH_AMERICAN: Record<string, string> = {
  p: 'America/Los_Angeles',
  m: 'America/Denver',
  c: 'America/Chicago',
  e: 'America/New_York',
};
const ABOUT_THE_ZONE =
  /\b(time.?zone|tz|times? (are|in|shown|displayed)|all times)\b|zeitzone|zeiten in|fuseau|zona horaria/i;

function spokenZone(text: string): string | undefined {
  const words = text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replaceAll('_', ' ');
  const forms = (name: string): RegExp =>
    new RegExp(String.raw`\b${name}( (standard|daylight|summer))? time\b|(\(|\bUS/)${name}(\)|$)`, 'i');
  const short = /[[(]([PMCE])T[\])]|\s([PMCE])T$/.exec(words);
  return (
    SPOKEN_ZONES.find(([name]) => forms(name).test(words))?.[1] ??
    (short ? NORTH_AMERICAN[(short[1] ?? short[2]).toLowerCase()] : undefined)
  );
}

/** The zone that the time column's name spells out, or that the table's title states. */
export function zoneInWords(table: Table, time: number): string | undefined {
  // The moment at which a report was made may be in another zone than its rows.
  const lines = table.title?.filter(
    (line) => ABOUT_THE_ZONE.test(line) || !/\d:\d\d:\d\d|\d[-/.]\d\d?[-/.]\d/.test(line),
  );
  const inLine = (line: string): string | undefined => {
    const offset = ABOUT_THE_ZONE.test(line) ? /(?<=\s)[-+]\d\d:\d\d\b/.exec(line)?.[0] : undefined;
    // Windows puts the winter's offset before a name, so the name counts for more.
    return (
      spokenZone(line) ??
      (ABOUT_THE_ZONE.test(line) || /\b(UTC|GMT) ?[-+]\d/.test(line) ? zoneInName(line) : undefined) ??
      offset
    );
  };
  return spokenZone(table.names[time]) ?? lines?.map(inLine).find(Boolean);
}
