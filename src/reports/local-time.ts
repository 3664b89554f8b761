import { OmmgpsError } from '../engine/errors';
import { DAY_MS, HOUR_MS } from '../engine/geodesy/time';
import { labelled, msg } from '../engine/message';
import { settingControl } from '../engine/settings/table';

export interface LocalZone {
  name: string;
  /** Local time minus UTC. */
  offsetMs(utcMs: number): number;
}

export const UTC: LocalZone = { name: 'UTC', offsetMs: () => 0 };

/** The period that every summary has beside those of the setting. */
export const ALL_DAY = 'all_day';

/** The local date, in days from 1970-01-01. */
export function dayAt(zone: LocalZone, utcMs: number): number {
  return Number.isNaN(utcMs) ? NaN : Math.floor((utcMs + zone.offsetMs(utcMs)) / DAY_MS);
}

export function dateText(day: number): string | null {
  return Number.isFinite(day) ? new Date(day * DAY_MS).toISOString().slice(0, 10) : null;
}

interface Period {
  name: string;
  fromMs: number;
  lengthMs: number;
}

const CLOCK = String.raw`(\d\d?)(?::([0-5]\d))?`;
const PERIOD = new RegExp(String.raw`^(?:([^=]{1,64}?)\s*=\s*)?${CLOCK}\s*[-–]\s*${CLOCK}$`);

function parsePeriod(text: string): Period {
  const [, name = text, ...clocks] = PERIOD.exec(text) ?? [];
  const [fromMs, toMs] = [0, 2].map((i) => (Number(clocks[i]) + Number(clocks[i + 1] ?? 0) / 60) * HOUR_MS);
  if (!(fromMs <= DAY_MS && toMs <= DAY_MS && fromMs !== toMs) || name === ALL_DAY) {
    const remedy = msg`Set ${labelled(settingControl('periods'))} to names and hours, such as peak=6:30-9, night=22-5.`;
    throw new OmmgpsError('bad-setting', msg`"${text}" is not a period of the day.`, remedy);
  }
  return { name, fromMs, lengthMs: toMs > fromMs ? toMs - fromMs : toMs + DAY_MS - fromMs };
}

function holds({ fromMs, lengthMs }: Period, sinceMidnightMs: number): boolean {
  return (sinceMidnightMs - fromMs + DAY_MS) % DAY_MS < lengthMs;
}

/** The periods of the local day. One name may serve several spans, and hours may be left out. */
export class Periods {
  private readonly periods: Period[];

  constructor(
    text: string,
    readonly zone: LocalZone,
  ) {
    this.periods = text.split(/[,;]/).flatMap((part) => (part.trim() ? parsePeriod(part.trim()) : []));
    for (const one of this.periods) {
      const other = this.periods.find((period) => period !== one && holds(period, one.fromMs));
      if (!other) continue;
      const remedy = msg`Change ${labelled(settingControl('periods'))} so that each hour is in one period at most.`;
      throw new OmmgpsError('bad-setting', msg`The periods "${one.name}" and "${other.name}" overlap.`, remedy);
    }
  }

  get names(): string[] {
    return [...new Set(this.periods.map(({ name }) => name))];
  }

  at(utcMs: number): string | null {
    if (Number.isNaN(utcMs)) return null;
    const sinceMidnightMs = (utcMs + this.zone.offsetMs(utcMs)) % DAY_MS;
    return this.periods.find((period) => holds(period, sinceMidnightMs))?.name ?? null;
  }
}
