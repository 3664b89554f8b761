import { SOURCES } from '../../engine/positions';
import type { ReportSettings } from '../../engine/settings/reports';
import type { Layer } from '../layer';
import { LayerBuilder } from '../layer-builder';
import type { Periods } from '../local-time';
import { LAYER_SPECS } from '../specs';
import type { Ledger } from './ledger';
import { delayOf, has, isTimepoint, punctualityOf, type Visit } from './trip-record';

const ROWS_A_PART = 20_000;

/** A visit counts in the period of its scheduled time, so that lateness cannot move it out of the peak. */
export function periodOf({ dueMs, timeMs }: Visit, periods: Periods): string | null {
  return periods.at(dueMs || timeMs);
}

function estimatedOf(visit: Visit): string | null {
  const [arrival, departure] = [has(visit, 'arrivalEstimated'), has(visit, 'departureEstimated')];
  return arrival && departure ? 'both' : arrival ? 'arrival' : departure ? 'departure' : null;
}

/** One point for each call at a stop, trip by trip, in driving order. */
export function* stopTimesParts(ledger: Ledger, periods: Periods, settings: ReportSettings): Generator<Layer> {
  let [builder, rows] = [new LayerBuilder(LAYER_SPECS.stop_times), 0];
  for (const day of ledger.days()) {
    for (const { trip, visits } of day.trips) {
      visits.forEach((visit, i) => {
        const { stop, line, lineM } = visit.lineStop;
        const values = {
          ...trip.identity,
          stop_id: stop.id,
          stop_name: stop.name,
          sequence: i + 1,
          arrival_utc: visit.arrivalMs,
          departure_utc: visit.departureMs,
          dwell_s: (visit.departureMs - visit.arrivalMs) / 1000,
          gap_s: visit.gapS,
          route_m: visit.routeM,
          stop_offset_m: visit.leftM,
          source: SOURCES[visit.source],
          sigma_m: visit.sigmaM,
          route_id: line.routeId,
          direction_id: line.directionId,
          scheduled_stop_sequence: trip.scheduled?.stopSequence[visit.index] ?? null,
          timepoint: trip.scheduled ? Number(isTimepoint(visit)) : null,
          scheduled_arrival_utc: visit.scheduledArrivalMs,
          scheduled_departure_utc: visit.scheduledDepartureMs,
          delay_s: delayOf(visit),
          headway_s: visit.headwayS,
          scheduled_headway_s: visit.scheduledHeadwayS,
          period: periodOf(visit, periods),
          punctuality: punctualityOf(visit, settings),
          estimated: estimatedOf(visit),
          line_m: lineM,
          confidence: visit.confidence,
        };
        builder.addPoint(values, stop.lonDeg, stop.latDeg);
      });
      rows += visits.length;
      if (rows < ROWS_A_PART) continue;
      yield builder.build();
      [builder, rows] = [new LayerBuilder(LAYER_SPECS.stop_times), 0];
    }
  }
  yield builder.build();
}
