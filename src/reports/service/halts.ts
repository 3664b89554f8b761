import { nearestIndex } from '../../engine/search-sorted';
import type { ReportSettings } from '../../engine/settings/reports';
import { placeAt } from '../geometry/driven-line';
import type { Layer } from '../layer';
import { LayerBuilder } from '../layer-builder';
import type { Periods } from '../local-time';
import { joinHalts, type Halt } from '../motion/motion';
import { BORROWED, routeMeasureAt } from '../motion/progress';
import { roadNameOf } from '../roads/road-layer';
import { LAYER_SPECS } from '../specs';
import type { Observation } from './observation';

/** The trip's own part of each halt. Between sparse positions, only those that two of them show. */
function haltsOf(observation: Observation, withinM: number): Halt[] {
  const { motion, stands, showsHalts, startMs, endMs } = observation;
  const isShown = ({ fromM, toM }: Halt): boolean => stands.some((stand) => stand.fromM <= toM && stand.toM >= fromM);
  return joinHalts(showsHalts ? motion.halts : motion.halts.filter(isShown), withinM).map((halt) => ({
    ...halt,
    startMs: Math.round(Math.max(halt.startMs, startMs)),
    endMs: Math.round(Math.min(halt.endMs, endMs)),
  }));
}

/** One point for each halt, wherever it was. */
export function haltsLayer(observations: Observation[], periods: Periods, settings: ReportSettings): Layer {
  const builder = new LayerBuilder(LAYER_SPECS.halts);
  for (const observation of observations) {
    const { progress, calls, identity, result } = observation;
    const own = progress.points.filter(({ row }) => row !== BORROWED);
    for (const { startMs, endMs, fromM, toM, gapS } of haltsOf(observation, settings.haltDistanceM)) {
      if (!(endMs - startMs >= 1000 * settings.shortestHaltS)) continue;
      const { row } = own[nearestIndex(own, (startMs + endMs) / 2, ({ timeMs }) => timeMs)];
      const routeM = routeMeasureAt(progress, (fromM + toM) / 2);
      const road = result.path.find(({ startRouteM, endRouteM }) => startRouteM <= routeM && routeM <= endRouteM);
      const call = calls.find(({ arrivalMs, departureMs }) => arrivalMs < endMs && departureMs > startMs);
      const values = {
        ...identity,
        period: periods.at(startMs),
        start_utc: startMs,
        end_utc: endMs,
        duration_s: (endMs - startMs) / 1000,
        road_id: road?.roadId ?? null,
        road_name: road ? roadNameOf(road.properties) : null,
        route_m: routeM,
        stop_id: call?.stop.id ?? null,
        stop_name: call?.stop.name ?? null,
        gap_s: gapS,
        confidence: result.positions.confidence[row],
      };
      builder.addPoint(values, ...placeAt(progress.way, (fromM + toM) / 2));
    }
  }
  return builder.build();
}
