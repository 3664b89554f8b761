const MS_PER_MINUTE = 60_000;

/** Formats times on the clocks of a zone, which is a name such as Europe/London or an offset such as +02:00. */
export class ZonedFormat {
  private readonly intl: Intl.DateTimeFormat;
  private readonly shiftMs: number;

  constructor(zone: string, locale: string | undefined, options: Intl.DateTimeFormatOptions) {
    // Not every browser takes an offset for a zone.
    const offset = offsetMinutesOf(zone);
    this.shiftMs = (offset ?? 0) * MS_PER_MINUTE;
    this.intl = new Intl.DateTimeFormat(locale, {
      ...options,
      timeZone: offset === undefined ? zone : 'UTC',
      hourCycle: 'h23',
    });
  }

  at(timeMs: number): string {
    return this.intl.format(timeMs + this.shiftMs);
  }

  between(startMs: number, endMs: number): string {
    return this.intl.formatRange(startMs + this.shiftMs, endMs + this.shiftMs);
  }
}

function offsetMinutesOf(zone: string): number | undefined {
  const parts = /^(?:UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?$/i.exec(zone);
  if (!parts) return undefined;
  const [, sign = '+', hours = 0, minutes = 0] = parts;
  return (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes));
}

function nameAt(
  zone: string,
  timeMs: number,
  locale: string | undefined,
  timeZoneName: 'short' | 'longOffset',
): string {
  const parts = new Intl.DateTimeFormat(locale, { timeZone: zone, timeZoneName }).formatToParts(timeMs);
  return parts.find(({ type }) => type === 'timeZoneName')?.value ?? zone;
}

/** Such as EST or GMT+2. */
export function zoneNameAt(zone: string, timeMs: number, locale?: string): string {
  return offsetMinutesOf(zone) === undefined ? nameAt(zone, timeMs, locale, 'short') : zone.replace(/^(?=[+-])/, 'UTC');
}

/** How far the zone's clocks are ahead of UTC. */
export function zoneOffsetMs(zone: string, timeMs: number): number {
  return (offsetMinutesOf(zone) ?? offsetMinutesOf(nameAt(zone, timeMs, 'en', 'longOffset')) ?? 0) * MS_PER_MINUTE;
}
