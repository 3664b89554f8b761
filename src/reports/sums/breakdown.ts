import { ALL_DAY, dateText, type Periods } from '../local-time';

export type DateValues = Record<'first_service_date' | 'last_service_date', string | null>;

/** The first and last service date of a summary. */
export class DateSpan {
  private first = Infinity;
  private last = -Infinity;

  add(day: number): void {
    if (day < this.first) this.first = day;
    if (day > this.last) this.last = day;
  }

  get values(): DateValues {
    return { first_service_date: dateText(this.first), last_service_date: dateText(this.last) };
  }
}

/** How a summary divides time. */
export interface Division {
  periods: Periods;
  byDate: boolean;
  dates: DateSpan;
}

/** The running sums of one thing, for each period and for the whole day, and for each date if they are kept apart. */
export class Breakdown<Tally> {
  private readonly days = new Map<number | undefined, Map<string, Tally>>();

  constructor(
    private readonly division: Division,
    private readonly create: () => Tally,
  ) {}

  /** The sums that something of that service day and period counts in. */
  at(day: number, period: string | null): Tally[] {
    const key = this.division.byDate ? day : undefined;
    const tallies = this.days.get(key) ?? new Map<string, Tally>();
    this.days.set(key, tallies);
    return (period === null ? [ALL_DAY] : [ALL_DAY, period]).map((name) => {
      const tally = tallies.get(name) ?? this.create();
      tallies.set(name, tally);
      return tally;
    });
  }

  *rows(): Generator<[Tally, DateValues & { period: string }]> {
    for (const [day, tallies] of [...this.days].sort((a, b) => Number(a[0]) - Number(b[0]))) {
      const dates =
        day === undefined
          ? this.division.dates.values
          : { first_service_date: dateText(day), last_service_date: dateText(day) };
      for (const period of [ALL_DAY, ...this.division.periods.names]) {
        const tally = tallies.get(period);
        if (tally) yield [tally, { period, ...dates }];
      }
    }
  }
}

/** NaN, and so an empty cell, when there is nothing to take a share of. */
export function percent(part: number, whole: number): number {
  return whole > 0 ? (100 * part) / whole : NaN;
}
