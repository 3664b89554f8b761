import { HOUR_MS } from '../../engine/geodesy/time';
import type { Schedule } from '../../reports/timetable/schedule';
import type { Departure, ScheduledTrip } from '../../reports/timetable/timetable';
import type { PatternFit } from './fit-patterns';
import { delayCost, delayS } from './run-options';
import type { Label } from './trip-labels';

/** A trip further than this from its time is of another day, or its clock is wrong. */
const FURTHEST_S = (3 * HOUR_MS) / 1000;

interface Seen {
  fit?: PatternFit;
  startMs: number;
}

/** The run of a trip that the track names: on its stated date and start, or else the nearest in time. */
export function namedRun(trip: ScheduledTrip, label: Label, seen: Seen, schedule: Schedule): Departure | undefined {
  // Some feeds state the calendar's date for a trip of the night before.
  const stated = Number.isNaN(label.startDay)
    ? undefined
    : nearestRun(trip, [label.startDay], label.startS, seen, schedule);
  return stated ?? nearestRun(trip, schedule.daysAround(seen.startMs), label.startS, seen, schedule);
}

function nearestRun(
  trip: ScheduledTrip,
  days: number[],
  startS: number,
  seen: Seen,
  schedule: Schedule,
): Departure | undefined {
  let runs = days.flatMap((day) => schedule.runsOfTrip(trip, day));
  if (trip.frequencies.length > 0 && !Number.isNaN(startS)) {
    // The stated start need not be one of those that the headway would give.
    const restated = (run: Departure): Departure => ({
      ...run,
      originMs: schedule.dayStartMs(run.day) + 1000 * (startS - (trip.departureS[0] || 0)),
    });
    const offMs = (run: Departure): number => Math.abs(restated(run).originMs - run.originMs);
    runs = days.flatMap((day) =>
      runs
        .filter((run) => run.day === day)
        .sort((a, b) => offMs(a) - offMs(b))
        .slice(0, 1)
        .map(restated),
    );
  }
  const lateS = (run: Departure): number =>
    seen.fit ? delayS(seen.fit, run) : (seen.startMs - run.originMs) / 1000 - trip.departureS[0];
  const lengthS = seen.fit ? 0 : trip.arrivalS[trip.arrivalS.length - 1] - trip.departureS[0];
  return runs
    .filter((run) => lateS(run) > -FURTHEST_S && lateS(run) < FURTHEST_S + lengthS)
    .sort((a, b) => delayCost(lateS(a)) - delayCost(lateS(b)))
    .at(0);
}
