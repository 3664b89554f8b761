import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import { dayAt, type LocalZone } from '../local-time';
import type { Calendar, Pattern, Departure, ScheduledTrip, Timetable } from './timetable';

/** Day 0 was a Thursday. */
const WEEKDAY_OF_DAY_0 = 3;

function runsOnDay({ firstDay, lastDay, weekdays, exceptions }: Calendar, day: number): boolean {
  return exceptions.get(day) ?? (day >= firstDay && day <= lastDay && weekdays[(day + WEEKDAY_OF_DAY_0) % 7]);
}

/** A timetable in its time zone. */
export class Schedule {
  private readonly runsOfDay = new Map<number, Map<Pattern, Departure[]>>();

  constructor(
    readonly timetable: Timetable,
    readonly zone: LocalZone,
  ) {}

  /** The first and last day with any service. Undefined when there is no calendar. */
  get span(): [number, number] | undefined {
    let [first, last] = [Infinity, -Infinity];
    for (const { firstDay, lastDay, exceptions } of this.timetable.calendars.values()) {
      const added = [...exceptions].flatMap(([day, runs]) => (runs ? day : []));
      [first, last] = [Math.min(first, firstDay, ...added), Math.max(last, lastDay, ...added)];
    }
    return first <= last ? [first, last] : undefined;
  }

  /** The service days that a moment may belong to: times can pass 24:00, and a vehicle can be out before midnight. */
  daysAround(timeMs: number): number[] {
    return Number.isNaN(timeMs) ? [] : [-2, -1, 0, 1].map((offset) => dayAt(this.zone, timeMs) + offset);
  }

  /** GTFS counts from noon less 12 hours, which is not midnight on the days that clocks change. */
  dayStartMs(day: number): number {
    const noonMs = day * DAY_MS + 12 * HOUR_MS;
    return noonMs - this.zone.offsetMs(noonMs - this.zone.offsetMs(noonMs)) - 12 * HOUR_MS;
  }

  runsOfTrip(trip: ScheduledTrip, day: number): Departure[] {
    const { calendars } = this.timetable;
    const calendar = calendars.get(trip.serviceId);
    if (calendars.size > 0 && !(calendar && runsOnDay(calendar, day))) return [];
    const startMs = this.dayStartMs(day);
    if (trip.frequencies.length === 0) return [{ trip, day, originMs: startMs }];
    return trip.frequencies.flatMap(({ startS, endS, headwayS, exactTimes }) =>
      Array.from({ length: Math.ceil((endS - startS) / headwayS) }, (_, i) => ({
        trip,
        day,
        originMs: startMs + 1000 * (startS + i * headwayS - (trip.departureS[0] || 0)),
        headwayS: exactTimes ? undefined : headwayS,
      })),
    );
  }

  runsOfPattern(pattern: Pattern, day: number): Departure[] {
    const known = this.runsOfDay.get(day) ?? new Map<Pattern, Departure[]>();
    const runs = known.get(pattern) ?? pattern.trips.flatMap((trip) => this.runsOfTrip(trip, day));
    this.runsOfDay.set(day, known.set(pattern, runs));
    return runs;
  }
}
