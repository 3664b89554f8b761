import type { Detection, PointSet } from '../engine/features';
import type { Notify } from '../engine/notices';
import { beaconErrorsLayer } from './beacon-layer';
import type { Layer, LayerId } from './layer';
import { LayerBuilder } from './layer-builder';
import { LAYER_SPECS } from './specs';
import { pathLayer, trackLinesLayer, tripsLayer } from './line-layers';
import type { MatchedTrip } from './matched-trip';
import { positionsLayer, rawFixesLayer } from './position-layers';
import { gpsQualityLayer } from './quality/gps-quality';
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
  /** @internal Called once the trips' `attributes` are no longer needed. */
  onCopied?: () => void;
}

/** Beacon errors and stop times are left out when their input is absent, even if asked for. */
export function buildLayers(matched: MatchedTrip[], options: LayerOptions = {}): Partial<Record<LayerId, Layer>> {
  const { stops, stopSide = 'auto', beacons, roadFields = [], notify = () => undefined } = options;
  const results = matched.map(({ result }) => result);
  const wantsRoads = options.layers !== undefined || results.some(({ path }) => path.length > 0);
  const builders: Record<LayerId, () => Layer | undefined> = {
    positions: () => positionsLayer(matched, roadFields, options.onCopied),
    raw_fixes: () => rawFixesLayer(matched),
    track_lines: () => trackLinesLayer(results),
    trips: () => tripsLayer(results),
    path: () => (wantsRoads ? pathLayer(results, roadFields) : undefined),
    beacon_errors: () => beacons && beaconErrorsLayer(results, beacons, notify),
    stop_times: () => stops && stopTimesLayer(results, stops, stopSide, notify),
    gps_quality: () => (wantsRoads ? gpsQualityLayer(results, roadFields) : undefined),
    stop_performance: () => options.layers && stops && new LayerBuilder(LAYER_SPECS.stop_performance).build(),
    segment_speeds: () => options.layers && new LayerBuilder(LAYER_SPECS.segment_speeds).build(),
    halts: () => options.layers && new LayerBuilder(LAYER_SPECS.halts).build(),
    coverage: () => options.layers && new LayerBuilder(LAYER_SPECS.coverage).build(),
    deviations: () => options.layers && new LayerBuilder(LAYER_SPECS.deviations).build(),
  };
  const layers: Partial<Record<LayerId, Layer>> = {};
  for (const id of options.layers ?? (Object.keys(builders) as LayerId[])) {
    const layer = builders[id]();
    if (layer) layers[id] = layer;
  }
  return layers;
}
