import { groupBy } from '../../engine/group-by';
import { lastAtOrBelow } from '../../engine/search-sorted';
import type { LineStop } from './lines';
import { counts, type Visit } from './trip-record';

/** A call that the timetable promises. */
export interface DueCall {
  lineStop: LineStop;
  dueMs: number;
  timepoint: boolean;
  /** `unknown` is for a run that promises only a headway, which cannot be told from the others. */
  outcome: 'seen' | 'skipped' | 'unseen' | 'unknown';
}

/** A longer wait than this is a break in service. */
const LONGEST_HEADWAY_S = 2 * 3600;
/** A vehicle that is at a stop again this soon never left it. */
const SAME_CALL_S = 120;

function isSameCall(before: Visit, visit: Visit): boolean {
  const vehicleOf = ({ trip: { identity } }: Visit): string | null => identity.vehicle_id ?? identity.trip_id;
  return vehicleOf(before) === vehicleOf(visit) && visit.arrivalMs - before.departureMs < 1000 * SAME_CALL_S;
}

/** At one stop of one line. `due` is in time order. */
function fillStop(visits: Visit[], due: DueCall[]): void {
  const dueMs = due.map((call) => call.dueMs);
  const unseenMs = due.flatMap((call) => (call.outcome === 'unseen' ? call.dueMs : []));
  for (const visit of visits) {
    const gapS = visit.trip.run?.headwayS ?? (visit.dueMs - dueMs[lastAtOrBelow(dueMs, visit.dueMs - 1)]) / 1000;
    if (gapS <= LONGEST_HEADWAY_S) visit.scheduledHeadwayS = gapS;
  }

  const inOrder = visits
    .filter((visit) => !visit.isDouble && !Number.isNaN(visit.timeMs))
    .sort((a, b) => a.timeMs - b.timeMs);
  inOrder.slice(1).forEach((visit, i) => {
    const before = inOrder[i];
    // A trip that was not seen may have come between the two.
    const [fromMs, toMs] = [before, visit].map((each) => each.dueMs || each.timeMs).sort((a, b) => a - b);
    const mayHideTrip = lastAtOrBelow(unseenMs, toMs - 1) > lastAtOrBelow(unseenMs, fromMs);
    const headwayS = (visit.timeMs - before.timeMs) / 1000;
    if (counts(before) && counts(visit) && !mayHideTrip && !isSameCall(before, visit) && headwayS <= LONGEST_HEADWAY_S)
      visit.headwayS = headwayS;
  });
}

/** Fills in the headways of one service day's visits. */
export function fillHeadways(visits: Visit[], due: DueCall[]): void {
  const dueAtStop = groupBy(due, ({ lineStop }) => lineStop);
  for (const [lineStop, own] of groupBy(visits, (visit) => visit.lineStop))
    fillStop(
      own,
      (dueAtStop.get(lineStop) ?? []).sort((a, b) => a.dueMs - b.dueMs),
    );
}
