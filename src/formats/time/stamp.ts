/** A written time, split up. The date stays text, because day and month are told apart over a whole column. */
interface Stamp {
  /** Empty for a time of day alone. */
  dateText: string;
  /** Since midnight, and possibly beyond 24 hours. NaN for a date alone. */
  clockMs: number;
  hasSeconds: boolean;
  /** As written: Z, +02:00, CEST, Europe/Paris. Empty when there is none. */
  zoneText: string;
}

const ISO = /^(\d{4}-\d\d-\d\d)[T ](\d\d):([0-5]\d):([0-5]\d(?:\.\d+)?)(Z|[-+]\d\d:\d\d|)$/;
const CLOCK = /(?<!\d)(\d{1,3}) ?[:h時时시] ?(\d\d?)(?: ?[:m分분] ?(\d\d?)(?:[.,:](\d+))?[s秒초]?)?(?![\d.,]\d|\d)/;
/** 10.00.34, 10-00-34 or 100034, which only their place after a date shows to be a time. */
const BARE_CLOCK =
  /(?<=\d{2}[T _-]|, |klo )(\d\d?)[.-]?(\d\d)[.-]?(\d\d)(?:[.,](\d+))?(?= ?[a-z+]|-\d\d:?\d\d$| -|$)/gi;
const HALF_DAY = /(?<![a-z])([ap])\.? ?m\b\.?|(上午|午前|오전)|下午|午後|오후/i;
const ZONE =
  /^\s*(?:(?:GMT|UTC)? ?[-+−]\d\d?(?::?\d\d)?(?![\d/.-])|[A-Z][a-z]+\/[\w/-]+|(?!OCT|SEPT|SAT)[A-Z]{1,4}T\b|UTC\b|MSK\b|MES?Z\b|utc\b|[Zz]\b)/;

/** Rewrites forms whose date would be mistaken for a time, or that have no separators. */
function regularise(text: string): string {
  return text
    .replace(/^\/Date\((\d{1,13})\b.*/, (_, timeMs) => new Date(Number(timeMs)).toISOString())
    .replace(/^\[(.*)\]$/, '$1')
    .replace(/^(?:'|=")|"$|\(.*\)$|\[.*\]$/g, '')
    .replace(/\s+/g, ' ')
    .replace(/^(\d{4}):(\d\d):(\d\d) /, '$1-$2-$3 ')
    .replace(/^(\d{4})_(\d\d)_(\d\d)_(\d\d)_(\d\d)_/, '$1-$2-$3 $4:$5:')
    .replace(/^(\d\d?[a-z]{3}\d\d):/i, '$1 ')
    .replace(
      /^((?:19|20)\d{6})(\d\d)(\d\d)(\d\d)\.?(\d*)/,
      (_, date, h, m, s, part) => `${date} ${h}:${m}:${s}.${part || 0}`,
    );
}

/** Undefined when the text holds a time that cannot be. `clockOnly` says that 10.00.34 is not a date. */
export function parseStamp(written: string, clockOnly = false): Stamp | undefined {
  const iso = ISO.exec(written);
  if (iso && iso[2] <= '24') {
    const clockMs = Math.round(1000 * (3600 * Number(iso[2]) + 60 * Number(iso[3]) + Number(iso[4])));
    return { dateText: iso[1], clockMs, hasSeconds: true, zoneText: iso[5] };
  }
  if (written.length > 100) return undefined;

  let text = regularise(written.normalize('NFKC').trim());
  if (clockOnly) text = text.replace(/^(\d\d?)\.(\d\d)\.(\d\d)(?!\d)/, '$1:$2:$3');
  const half = HALF_DAY.exec(text);
  if (half) text = text.replace(half[0], ' ').trim();
  const withColons = CLOCK.exec(text);
  // The only colon may be the zone's.
  const zoneOnly =
    withColons && withColons[3] === undefined && /\d{6}(\.\d+)?[-+]$/.test(text.slice(0, withColons.index));
  const clock = (zoneOnly ? null : withColons) ?? [...text.matchAll(BARE_CLOCK)].find((found) => found.index >= 7);
  if (!clock) return { dateText: text, clockMs: NaN, hasSeconds: false, zoneText: '' };

  const after = text.slice(clock.index + clock[0].length);
  const zoneText = ZONE.exec(after)?.[0] ?? '';
  const dateText = `${text.slice(0, clock.index)} ${after.slice(zoneText.length)}`.replace(
    /^[\s,]+|(?<=\d)T\s*$|[\s:,_-]+$/gi,
    '',
  );
  const [hours, minutes, seconds] = [Number(clock[1]), Number(clock[2]), Number(`${clock[3] ?? 0}.${clock[4] ?? 0}`)];
  if (minutes > 59 || seconds >= 61 || (dateText !== '' && hours > 47)) return undefined;
  const isMorning = half?.[1]?.toLowerCase() === 'a' || half?.[2] !== undefined;
  const dayHours = half && hours <= 12 ? (hours % 12) + (isMorning ? 0 : 12) : hours;
  return {
    dateText: /\d/.test(dateText) ? dateText : '',
    clockMs: Math.round(1000 * (3600 * dayHours + 60 * minutes + seconds)),
    hasSeconds: clock[3] !== undefined,
    zoneText: zoneText.trim(),
  };
}
