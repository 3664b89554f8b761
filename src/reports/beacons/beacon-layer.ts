import type { Detection } from '../../engine/features';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { beaconErrors, type BeaconError } from './beacons';
import { LayerBuilder } from '../layer-builder';
import type { LayerPart } from '../parts/layer-part';
import type { Report } from '../report';
import { LAYER_SPECS } from '../specs';

type NearestTrips = Map<Detection, BeaconError & { tripId: string }>;

/** One point a detection, at the beacon. A detection that fits several trips goes to the vehicle that was nearest. */
export function beaconReport(detections: Detection[], notify: Notify): Report {
  const nearest: NearestTrips = new Map();
  return {
    add({ result, truth }) {
      for (const error of beaconErrors(result, truth ? (truth.beacons ?? []) : detections)) {
        const otherM = nearest.get(error.detection)?.beaconDistanceM ?? NaN;
        if (Number.isNaN(otherM) || error.beaconDistanceM < otherM)
          nearest.set(error.detection, { ...error, tripId: result.tripId });
      }
      return [];
    },
    finish() {
      if (nearest.size < detections.length) {
        const text = msg`${detections.length - nearest.size} of ${detections.length} beacon detections belong to no trip. Check their day, time zone and trip ids.`;
        notify(notice(nearest.size === 0 ? 'warning' : 'info', 'detections-unused', text));
      }
      return [errorsLayer(nearest)];
    },
  };
}

function errorsLayer(nearest: NearestTrips): LayerPart {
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
  // The detections keep their sequence, whichever trips they went to.
  return { ...builder.build(), order: new Float64Array(nearest.size) };
}
