import { findHeadings } from '../compass/hindsight';
import { reckonOutages } from '../compass/reckoning';
import type { JudgedMeasurements, Measurements, Reckoning } from '../epochs/measurements';
import { isOutlier } from '../epochs/noise/noise-model';
import { reportedLeftM, reportedSigmaM } from '../filter/reported';
import { Smoother } from '../filter/smoother';
import type { Notify } from '../notices';
import { REASON, SOURCE } from '../positions';
import { Place } from '../roads/route/route';
import { confidenceOf, type Path } from '../search/path';
import { doubtContradicted } from '../search/contradiction';
import { doubtRepeats } from '../search/repeats';
import { doubles } from '../workspace';
import { Estimates, fillBetween, missingFixReason, sourceOf } from './estimates';

const place = new Place();

/** A first match shows what the gyro's turns mean. Then they lead the search through outages. */
export function steerByGyro(
  measurements: JudgedMeasurements,
  path: Path,
  search: (reckoning: Reckoning) => Path,
  notify: Notify,
): Path {
  const smoother = new Smoother(measurements, path);
  const headings = (measurements.headings = findHeadings(measurements, path, smoother, notify));
  const reckoning = headings && !path.isRoute && reckonOutages(measurements, path, headings, smoother.factor);
  return reckoning ? search(reckoning) : path;
}

/** The most accurate method: every epoch is placed by everything before and after it. */
export function smoothTrip(measurements: JudgedMeasurements, path: Path): Estimates {
  const { epochs, picked } = measurements;
  doubtRepeats(measurements, path);
  const smoother = new Smoother(measurements, path);
  doubtContradicted(measurements, path, smoother.alongM);
  const { alongM, measured, scaleM } = smoother;
  const estimates = new Estimates(epochs.timeS.length, path.runs);
  estimates.lagS = smoother.lagS;
  for (let i = 0; i < picked.length; i++) {
    const epoch = picked[i];
    estimates.confidence[epoch] = confidenceOf(path.rivalOdds[i]);
    if (path.run[i] < 0) continue;
    const { route, first } = path.runs[path.run[i]];
    estimates.run[epoch] = path.run[i];
    // Held at an end of the line, the position is out by at least as much as the vehicle overshot.
    estimates.alongM[epoch] = route.clamp(alongM[i]);
    const doubtM2 = path.doubtM2[i] + (alongM[i] - estimates.alongM[epoch]) ** 2;
    estimates.sigmaM[epoch] = reportedSigmaM(smoother.varianceM2[i], scaleM === undefined, doubtM2);
    const stood = i > first && alongM[i] === alongM[i - 1];
    estimates.leftM[epoch] = stood ? estimates.leftM[picked[i - 1]] : reportedLeftM(smoother.leftM[i], epochs.settings);
    estimates.heightM[epoch] = smoother.heightM[i];
    estimates.factor[epoch] = smoother.factor[i];
    const step = i === first ? i + 1 : i;
    estimates.source[epoch] = sourceOf(measured[i] === 1, !Number.isNaN(path.stepM[step] + measurements.stepM[step]));
    estimates.reason[epoch] = measured[i] ? 0 : missingFixReason(epochs, epoch) || REASON.outlier;
  }
  describeOffRoad(measurements, path, estimates);
  fillBetween(epochs, picked, estimates);
  if (scaleM !== undefined) markOutliers(measurements, scaleM, estimates);
  for (const { first, followsBreak } of path.runs) {
    const firstFix = measured.indexOf(1, first);
    if (followsBreak && firstFix >= 0) estimates.reason[picked[firstFix]] = REASON.no_connection;
  }
  return estimates;
}

/** Off the lines a position is its fix. Without one it lies between its neighbours, as unsure as the way to them is long. */
function describeOffRoad(measurements: JudgedMeasurements, path: Path, estimates: Estimates): void {
  const { picked, timeS, lonDeg, stepM } = measurements;
  if (!path.run.includes(-1)) return;
  const speedMps = measurements.receiverAt(0).topSpeedMps / 2;
  const blindM = doubles(picked.length, Infinity);
  const travelM = (i: number): number => (stepM[i] >= 0 ? stepM[i] : speedMps * (timeS[i] - timeS[i - 1]));
  for (let i = 0; i < picked.length; i++) {
    if (!Number.isNaN(lonDeg[i]) && !path.rejected[i]) blindM[i] = 0;
    else if (i > 0) blindM[i] = blindM[i - 1] + travelM(i);
  }
  for (let i = picked.length - 1; i >= 0; i--) {
    if (i + 1 < picked.length) blindM[i] = Math.min(blindM[i], blindM[i + 1] + travelM(i + 1));
    if (path.run[i] >= 0) continue;
    const epoch = picked[i];
    const isRejected = path.rejected[i] && !Number.isNaN(lonDeg[i]);
    estimates.source[epoch] = SOURCE.off_road;
    estimates.reason[epoch] = isRejected ? REASON.outlier : path.isRoute ? REASON.off_route : REASON.no_road_nearby;
    estimates.sigmaM[epoch] = Math.sqrt(path.offsetM[i] ** 2 + (blindM[i] / 2) ** 2 + path.doubtM2[i]);
    if (blindM[i] > 10 * path.offsetM[i]) estimates.confidence[epoch] = Math.min(0.5, estimates.confidence[epoch]);
  }
}

/** Says of each fix that lies far from its final position that it was not used. */
function markOutliers({ epochs }: Measurements, scaleM: number, estimates: Estimates): void {
  const { lonDeg, latDeg } = epochs.recording.free;
  for (let epoch = 0; epoch < epochs.row.length; epoch++) {
    const row = epochs.row[epoch];
    if (estimates.run[epoch] < 0 || row < 0 || Number.isNaN(lonDeg[row])) continue;
    estimates.runs[estimates.run[epoch]].route.locate(estimates.alongM[epoch], place);
    if (!isOutlier(place.distanceToM(lonDeg[row], latDeg[row]), scaleM)) continue;
    const source = estimates.source[epoch];
    estimates.source[epoch] = sourceOf(false, source === SOURCE.fused || source === SOURCE.odometer);
    estimates.reason[epoch] = REASON.outlier;
  }
}
