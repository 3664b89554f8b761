import type { Cell } from '../../engine/features';
import type { ReportSettings } from '../../engine/settings/reports';
import { Breakdown, percent, type Division } from '../sums/breakdown';
import type { Layer } from '../layer';
import { LayerBuilder } from '../layer-builder';
import { LAYER_SPECS } from '../specs';
import type { Ledger } from './ledger';
import { compareLines, type LineStop } from './lines';
import { periodOf } from './stop-times';
import { VisitTally } from './visit-tally';

function valuesOf(tally: VisitTally): Record<string, Cell> {
  const { punctuality, scheduled, scheduledHeadwayS } = tally;
  const judged = punctuality.early + punctuality.on_time + punctuality.late;
  return {
    timepoint: tally.timepoint === undefined ? null : Number(tally.timepoint),
    visits: tally.visits,
    scheduled_visits: scheduled || null,
    observed_percent: percent(tally.observed, scheduled),
    skipped: scheduled > 0 ? tally.skipped : null,
    ...(judged > 0 && punctuality),
    early_percent: percent(punctuality.early, judged),
    on_time_percent: percent(punctuality.on_time, judged),
    late_percent: percent(punctuality.late, judged),
    median_delay_s: tally.delayS.percentile(50),
    p90_delay_s: tally.delayS.percentile(90),
    mean_dwell_s: tally.dwellS.value,
    headways: tally.headwayS.count,
    mean_headway_s: tally.headwayS.value,
    scheduled_headway_s: scheduledHeadwayS.value,
    bunched_percent: percent(tally.bunched, scheduledHeadwayS.count),
    regular_percent: percent(tally.regular, scheduledHeadwayS.count),
    excess_wait_s: tally.excessWaitS,
    left_out: tally.leftOut,
  };
}

/** One point for each route, direction, stop and period. */
export function stopPerformanceLayer(ledger: Ledger, division: Division, settings: ReportSettings): Layer {
  const stops = new Map<string, { lineStop: LineStop; tallies: Breakdown<VisitTally> }>();
  const talliesOf = (lineStop: LineStop): Breakdown<VisitTally> => {
    const key = [lineStop.line.routeId, lineStop.line.directionId, lineStop.stop.id].join('\n');
    const own = stops.get(key) ?? { lineStop, tallies: new Breakdown(division, () => new VisitTally()) };
    stops.set(key, own);
    return own.tallies;
  };
  for (const { day, trips, due } of ledger.days()) {
    for (const call of due) {
      for (const tally of talliesOf(call.lineStop).at(day, division.periods.at(call.dueMs))) tally.addDue(call);
    }
    for (const visit of trips.flatMap(({ visits }) => visits)) {
      for (const tally of talliesOf(visit.lineStop).at(day, periodOf(visit, division.periods)))
        tally.addVisit(visit, settings);
    }
  }

  const builder = new LayerBuilder(LAYER_SPECS.stop_performance);
  for (const { lineStop, tallies } of [...stops.values()].sort((a, b) => compareLines(a.lineStop, b.lineStop))) {
    const { line, stop, lineM } = lineStop;
    const place = {
      route_id: line.routeId,
      direction_id: line.directionId,
      stop_id: stop.id,
      stop_name: stop.name,
      line_m: lineM,
    };
    for (const [tally, when] of tallies.rows())
      builder.addPoint({ ...place, ...when, ...valuesOf(tally) }, stop.lonDeg, stop.latDeg);
  }
  return builder.build();
}
