import { bearingDeg, distanceM, headingDeg, wrapDeg } from '../../geodesy/distance';
import { stepBetweenM } from '../../odometer/series';
import { REASON, SOURCE, type Positions } from '../../positions';
import { Place } from '../../roads/route/route';
import type { Estimates } from '../estimates';
import { roadHeightOf } from '../../gnss/reflections/height';
import type { Epochs } from '../../epochs/epochs';
import { blend, blendLonDeg, bracketFinder } from './raw-columns';

/** Over a shorter step, a direction is only noise. */
const SHORTEST_HEADING_STEP_M = 1;

const place = new Place();

/** Off the route and without a fix, a row lies between its neighbours, or where the last one was. */
function bridgeOffRoad(epochs: Epochs, shown: Int32Array, positions: Positions): void {
  const { lonDeg, latDeg, source } = positions;
  const { odometer } = epochs;
  const causal = epochs.settings.method === 'live';
  for (let i = 0, from = -1, to = 0; i < shown.length; i++) {
    if (!Number.isNaN(lonDeg[i])) from = i;
    if (from === i || source[i] !== SOURCE.off_road) continue;
    while (to < shown.length && (to <= i || Number.isNaN(lonDeg[to]))) to++;
    const end = causal || to === shown.length ? from : to;
    if (from < 0 || (end === from && source[from] !== SOURCE.off_road)) {
      source[i] = SOURCE.none;
      continue;
    }
    const [fromS, atS, endS] = [from, i, end].map((row) => epochs.timeS[shown[row]]);
    const byOdometer =
      odometer && stepBetweenM(odometer, shown[from], shown[i]) / stepBetweenM(odometer, shown[from], shown[end]);
    const byClock = endS > fromS ? (atS - fromS) / (endS - fromS) : 0;
    const share = byOdometer !== undefined && byOdometer >= 0 && byOdometer <= 1 ? byOdometer : byClock;
    const bracket = { from, to: end, share, close: false };
    [lonDeg[i], latDeg[i]] = [blendLonDeg(lonDeg, bracket), blend(latDeg, bracket)];
  }
}

/** Fills in each row's distance from its fix and, where no route gave them, its speed and heading from the row before. */
export function describeMotion(positions: Positions): void {
  const { lonDeg, latDeg, timeMs } = positions;
  for (let i = 0; i < positions.length; i++) {
    positions.offsetM[i] = distanceM(lonDeg[i], latDeg[i], positions.rawLonDeg[i], positions.rawLatDeg[i]);
    if (i === 0 || !Number.isNaN(positions.headingDeg[i])) continue;
    const stepM = distanceM(lonDeg[i - 1], latDeg[i - 1], lonDeg[i], latDeg[i]);
    if (timeMs[i] > timeMs[i - 1]) positions.speedMps[i] = (1000 * stepM) / (timeMs[i] - timeMs[i - 1]);
    if (stepM >= SHORTEST_HEADING_STEP_M)
      positions.headingDeg[i] = bearingDeg(lonDeg[i - 1], latDeg[i - 1], lonDeg[i], latDeg[i]);
  }
}

/** Replaces the GPS-only answer in `positions` with a method's. */
export function placePositions(epochs: Epochs, estimates: Estimates, shown: Int32Array, positions: Positions): void {
  const { ground, settings, odometer, recording } = epochs;
  const { lonDeg, latDeg, heightM } = positions;
  const { live } = estimates;
  const bracketOf = bracketFinder(epochs);
  for (let i = 0; i < shown.length; i++) {
    const epoch = shown[i];
    positions.source[i] = estimates.source[epoch];
    positions.reason[i] = estimates.reason[epoch];
    positions.cdop[i] = estimates.cdop[epoch];
    lonDeg[i] = latDeg[i] = NaN;
    positions.confidence[i] = estimates.confidence[epoch];
    positions.sigmaM[i] = estimates.sigmaM[epoch];
    if (live ? !Number.isNaN(live.lonDeg[epoch]) : estimates.run[epoch] >= 0) {
      if (!live)
        estimates.runs[estimates.run[epoch]].route
          .locate(estimates.alongM[epoch], place)
          .moveLeft(estimates.leftM[epoch]);
      lonDeg[i] = live ? live.lonDeg[epoch] : wrapDeg(place.lonDeg);
      latDeg[i] = live ? live.latDeg[epoch] : place.latDeg;
      positions.headingDeg[i] = live ? live.headingDeg[epoch] : headingDeg(place.east, place.north);
      positions.speedMps[i] = estimates.speedMps[epoch];
      if (odometer) positions.odometerFactor[i] = estimates.factor[epoch] * odometer.scale[epoch];
    } else if (estimates.source[epoch] === SOURCE.off_road && estimates.reason[epoch] !== REASON.outlier) {
      const bracket = bracketOf(epoch);
      [lonDeg[i], latDeg[i]] = [blendLonDeg(recording.free.lonDeg, bracket), blend(recording.free.latDeg, bracket)];
    }
  }
  bridgeOffRoad(epochs, shown, positions);

  const roadHeightM = roadHeightOf(ground, settings);
  for (let i = 0; i < shown.length; i++) {
    const epoch = shown[i];
    if (Number.isNaN(lonDeg[i])) {
      heightM[i] = positions.sigmaM[i] = positions.confidence[i] = NaN;
      continue;
    }
    const terrainM = roadHeightM(lonDeg[i], latDeg[i]);
    if (!Number.isNaN(terrainM)) heightM[i] = terrainM;
    else if (!Number.isNaN(estimates.heightM[epoch])) {
      heightM[i] = estimates.heightM[epoch] - settings.antennaHeightM - (ground.geoid?.(lonDeg[i], latDeg[i]) ?? 0);
    }
  }
}
