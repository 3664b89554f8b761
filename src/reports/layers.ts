import type { Detection, PointSet } from '../engine/features';
import type { Notify } from '../engine/notices';
import type { TripResult } from '../engine/positions';
import { beaconReport } from './beacon-layer';
import type { Layer, LayerId } from './layer';
import { LayerBuilder } from './layer-builder';
import { LAYER_SPECS } from './specs';
import { pathLayer, trackLinesLayer, tripsLayer } from './line-layers';
import type { MatchedTrip } from './matched-trip';
import { LayerCollector } from './parts/collector';
import { PartPlacer } from './parts/layer-part';
import { positionsReport, rawFixesReport } from './position-layers';
import { gpsQualityReport } from './quality/gps-quality';
import { tripByTrip, type Report } from './report';
import type { StopSide } from './stops/choose-calls';
import { stopTimesLayer } from './stops/stop-times';

interface LayerOptions {
  /** Absent means every layer that the inputs allow. */
  layers?: LayerId[];
  stops?: PointSet;
  /** The side of the vehicle on which its stops are. By default it is inferred. */
  stopSide?: StopSide | 'auto';
  beacons?: Detection[];
  /** Fields of the road layer to copy. */
  roadFields?: string[];
  notify?: Notify;
}

/** Unless asked for by name, these are left out of a run in which no trip was on a road. */
const NEED_ROADS: LayerId[] = ['path', 'gps_quality'];

function stopTimesReport(stops: PointSet, side: StopSide | 'auto', notify: Notify): Report {
  const results: TripResult[] = [];
  return {
    add({ result }) {
      results.push(result);
      return [];
    },
    finish: () => [stopTimesLayer(results, stops, side, notify)],
  };
}

/** The reports behind the layers, as one. A layer whose input is absent is left out, even if asked for. */
export function createReports(options: LayerOptions = {}): Report {
  const { stops, stopSide = 'auto', beacons, roadFields = [], notify = () => undefined } = options;
  const makers: Record<LayerId, () => Report | undefined> = {
    positions: () => positionsReport(roadFields),
    raw_fixes: rawFixesReport,
    track_lines: () => tripByTrip(trackLinesLayer),
    trips: () => tripByTrip(tripsLayer),
    path: () => tripByTrip((trips) => pathLayer(trips, roadFields)),
    beacon_errors: () => beacons && beaconReport(beacons, notify),
    stop_times: () => stops && stopTimesReport(stops, stopSide, notify),
    gps_quality: () => gpsQualityReport(roadFields),
    stop_performance: () =>
      options.layers && stops && tripByTrip(() => new LayerBuilder(LAYER_SPECS.stop_performance).build()),
    segment_speeds: () => options.layers && tripByTrip(() => new LayerBuilder(LAYER_SPECS.segment_speeds).build()),
    halts: () => options.layers && tripByTrip(() => new LayerBuilder(LAYER_SPECS.halts).build()),
    coverage: () => options.layers && tripByTrip(() => new LayerBuilder(LAYER_SPECS.coverage).build()),
    deviations: () => options.layers && tripByTrip(() => new LayerBuilder(LAYER_SPECS.deviations).build()),
  };
  const ids = [...new Set(options.layers ?? (Object.keys(makers) as LayerId[]))];
  const reports = ids.flatMap((id) => makers[id]() ?? []);
  let wantsRoads = options.layers !== undefined;
  return {
    add(trip) {
      wantsRoads ||= trip.result.path.length > 0;
      return reports.flatMap((report) => report.add(trip)).filter(({ rowCount }) => rowCount > 0);
    },
    finish: () =>
      reports.flatMap((report) => report.finish()).filter(({ spec }) => wantsRoads || !NEED_ROADS.includes(spec.id)),
  };
}

/** Whole layers, of trips that are all at hand. */
export function buildLayers(trips: MatchedTrip[], options: LayerOptions = {}): Partial<Record<LayerId, Layer>> {
  const reports = createReports(options);
  const [placer, collector] = [new PartPlacer(), new LayerCollector()];
  trips.forEach(({ result }, place) => placer.addTrip(result.tripId, place));
  const layers = [...trips.flatMap((trip) => reports.add(trip)), ...reports.finish()];
  for (const layer of layers) collector.add(placer.place(layer));
  return collector.finish();
}
