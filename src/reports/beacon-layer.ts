import type { Detection } from '../engine/features';
import type { Notify } from '../engine/notices';
import type { TripResult } from '../engine/positions';
import { beaconErrors, type BeaconError } from './beacons';
import type { Layer } from './layer';
import { LayerBuilder } from './layer-builder';
import { LAYER_SPECS } from './specs';

/** One point a detection, at the beacon. A detection that fits several trips goes to the vehicle that was nearest. */
export function beaconErrorsLayer(results: TripResult[], detections: Detection[], notify: Notify): Layer {
  const nearest = new Map<Detection, BeaconError & { tripId: string }>();
  for (const result of results) {
    for (const error of beaconErrors(result, detections)) {
      const otherM = nearest.get(error.detection)?.beaconDistanceM ?? NaN;
      if (Number.isNaN(otherM) || error.beaconDistanceM < otherM)
        nearest.set(error.detection, { ...error, tripId: result.tripId });
    }
  }
  if (nearest.size < detections.length) {
    const message = `${detections.length - nearest.size} of ${detections.length} beacon detections belong to no trip. Check their day, time zone and trip ids.`;
    notify({ level: nearest.size === 0 ? 'warning' : 'info', code: 'detections-unused', message });
  }

  const builder = new LayerBuilder(LAYER_SPECS.beacon_errors);
  for (const [{ id, timeMs, lonDeg, latDeg }, error] of nearest) {
    const values = {
      trip_id: error.tripId,
      beacon_id: id,
      time_utc: timeMs,
      error_m: error.errorM,
      along_error_m: error.alongErrorM,
      beacon_distance_m: error.beaconDistanceM,
      raw_error_m: error.rawErrorM,
      source: error.source,
      sigma_m: error.sigmaM,
      estimate_lon: error.estimateLonDeg,
      estimate_lat: error.estimateLatDeg,
    };
    builder.addPoint(values, lonDeg, latDeg);
  }
  return builder.build();
}
