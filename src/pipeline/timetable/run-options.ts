import { quantile } from '../../engine/quantile';
import { interpolate } from '../../engine/search-sorted';
import { TERMINAL_M } from '../../reports/stops/call';
import { courseOf, stopTimesOf } from '../../reports/timetable/course';
import type { Schedule } from '../../reports/timetable/schedule';
import type { Departure } from '../../reports/timetable/timetable';
import type { PatternFit } from './fit-patterns';

/** A run of the timetable that a fit might be. Costs are negative log-likelihoods. */
export interface RunOption {
  fit: PatternFit;
  run: Departure;
  cost: number;
}

/** Buses are seldom early, and their delays have a long tail. */
const [EARLY_SCALE_S, LATE_SCALE_S, LATE_POWER] = [120, 720, 3];
const LATEST_S = 2700;
/** Metres of a trip's way that a pattern leaves unexplained, for each unit of cost. */
const MISFIT_SCALE_M = 150;
/** The cost of a trip that is not in the timetable at all. */
export const UNASSIGNED_COST = 7;

/** How late a fit is against a run, over its first third: delays grow along the way. */
export function delayS({ pattern, footholds }: PatternFit, run: Departure): number {
  const { stopM } = courseOf(pattern);
  const { departureS } = stopTimesOf(run.trip);
  const underWay = footholds.filter(({ atM }) => atM > stopM[0] + TERMINAL_M);
  const judged = underWay.length > 0 ? underWay.slice(0, Math.ceil(underWay.length / 3)) : footholds.slice(-1);
  return quantile(
    judged.map(({ waypoint, atM }) => (waypoint.timeMs - run.originMs) / 1000 - interpolate(stopM, departureS, atM)),
    0.5,
  );
}

export function delayCost(lateS: number): number {
  return lateS < 0 ? -lateS / EARLY_SCALE_S : LATE_POWER * Math.log1p(lateS / LATE_SCALE_S);
}

/** The runs that are near enough in time, for each of the rival fits of one stretch of track. */
export function runOptions(rivals: PatternFit[], schedule: Schedule): RunOption[] {
  const bestM = Math.max(...rivals.map(({ scoreM }) => scoreM));
  return rivals.flatMap((fit) => {
    const startMs = fit.footholds[0].waypoint.timeMs;
    const isAbout = ({ originMs, trip: { departureS, arrivalS } }: Departure): boolean =>
      startMs > originMs + 1000 * (departureS[0] - LATEST_S) &&
      startMs < originMs + 1000 * (arrivalS[arrivalS.length - 1] + LATEST_S);
    return schedule
      .daysAround(startMs)
      .flatMap((day) => schedule.runsOfPattern(fit.pattern, day).filter(isAbout))
      .map((run) => {
        const lateS = delayS(fit, run);
        // Where only a headway is promised, any time within it is as good as another.
        const timeCost = Math.abs(lateS) <= (run.headwayS ?? -1) ? 1 : lateS > LATEST_S ? Infinity : delayCost(lateS);
        return { fit, run, cost: timeCost + (bestM - fit.scoreM) / MISFIT_SCALE_M };
      })
      .filter(({ cost }) => cost < UNASSIGNED_COST);
  });
}
