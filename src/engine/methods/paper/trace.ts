import { msg } from '../../message';
import { notice, type Notify } from '../../notices';
import { REASON, SOURCE } from '../../positions';
import { confidenceOf, type Path, type Run } from '../../search/path';
import { Estimates, fillBetween, missingFixReason } from '../estimates';
import type { Measurements } from '../../epochs/measurements';
import { Calibration } from './calibration';
import { failedGate, type SnappedFix } from './gates';
import { Reckoner, START_VOTES } from './reckoner';
import { Snapper } from './snapper';
import { firstFactor, firstFactorWeightM2, startM, votesOf } from './start';

/** The paper knows no detours from its route: a stretch lasts until the next one starts. */
function stretchesOf({ runs, run }: Path): Run[] {
  if (!runs.every(({ route }) => route.shape.mayLoop)) return runs;
  return runs.map((own, i) => ({ ...own, first: i > 0 ? own.first : 0, end: runs[i + 1]?.first ?? run.length }));
}

/** Each epoch's Raw and Ref position; undefined without a fix. Sets `cdop`, and the `reason` of epochs without one. */
function snapFixes(
  measurements: Measurements,
  path: Path,
  { route, first, end }: Run,
  estimates: Estimates,
): (SnappedFix | undefined)[] {
  const { epochs, picked } = measurements;
  const { fixes } = epochs.recording;
  const snapper = new Snapper(route);
  return Array.from(picked.subarray(first, end), (epoch, k) => {
    const row = epochs.row[epoch];
    estimates.reason[epoch] = missingFixReason(epochs, epoch) || (path.run[first + k] >= 0 ? 0 : REASON.far_from_line);
    if (estimates.reason[epoch]) return undefined;
    const candidate = snapper.snap(fixes.lonDeg[row], fixes.latDeg[row], fixes.satellites[row], path.alongM[first + k]);
    estimates.cdop[epoch] = snapper.cdop;
    return candidate;
  });
}

/** Goes through a stretch as the paper does: a fix that passes the gates is the position, and calibrates the odometer. */
function gateFixes(
  measurements: Measurements,
  { route, first }: Run,
  candidates: (SnappedFix | undefined)[],
  calibration: Calibration,
  estimates: Estimates,
): void {
  const { epochs, picked } = measurements;
  let reckoner = new Reckoner(NaN, calibration);
  const firstM = candidates.find((candidate) => candidate)?.alongM ?? NaN;
  let before: SnappedFix | undefined;
  candidates.forEach((now, k) => {
    const epoch = picked[first + k];
    const stepM = k > 0 ? measurements.stepM[first + k] : NaN;
    reckoner.advance(stepM);
    // The odometer needs a start wherever it begins to count, which for a late log is not the first epoch.
    const votes = Number.isNaN(stepM) ? votesOf(measurements, first, candidates, k) : [];
    if (votes.length >= (k === 0 ? 1 : START_VOTES)) {
      calibration.assume(epochs.timeS[epoch], firstFactor(votes, calibration.factor), firstFactorWeightM2(votes));
      reckoner = new Reckoner(startM(votes, calibration.factor), calibration);
    }
    let source = SOURCE.odometer;
    if (now) {
      const odometerErrorM = before ? reckoner.disagreementM(now.alongM, before.alongM) : NaN;
      const gate = failedGate(now, before, odometerErrorM, epochs.settings);
      estimates.reason[epoch] = REASON[gate];
      const isNearLine = now.lineDistanceM <= epochs.settings.maxLineDistanceM / 3;
      reckoner.passFix(now.alongM, isNearLine, route.cornerRad(firstM, now.alongM));
      if (!gate) {
        reckoner.accept(epochs.timeS[epoch], now.alongM);
        source = SOURCE.gps;
      }
    }
    estimates.alongM[epoch] = reckoner.alongM;
    estimates.factor[epoch] = calibration.factor;
    if (!Number.isNaN(reckoner.alongM)) estimates.source[epoch] = source;
    if (epochs.row[epoch] >= 0 && estimates.reason[epoch] !== REASON.stale_fix) before = now;
  });
}

/** After a gap in the odometer, the epochs before the next accepted fix are counted back from it. */
function traceBack(measurements: Measurements, { first, end }: Run, { alongM, factor, source }: Estimates): void {
  for (let i = end - 1; i > first; i--) {
    const [from, to] = [measurements.picked[i], measurements.picked[i - 1]];
    const beforeM = alongM[from] - factor[from] * measurements.stepM[i];
    if (Number.isNaN(alongM[to]) && !Number.isNaN(beforeM)) [alongM[to], source[to]] = [beforeM, SOURCE.odometer];
  }
}

/** Without an odometer, the vehicle is taken to drive evenly from one position to the next. */
function interpolateRest({ picked, epochs }: Measurements, { first, end }: Run, { alongM, source }: Estimates): void {
  for (let i = first, known = -1; i < end; i++) {
    if (Number.isNaN(alongM[picked[i]])) continue;
    for (let k = known + 1; known >= 0 && k < i; k++) {
      const [from, at, to] = [picked[known], picked[k], picked[i]];
      const share = (epochs.timeS[at] - epochs.timeS[from]) / (epochs.timeS[to] - epochs.timeS[from]) || 0;
      [alongM[at], source[at]] = [alongM[from] + share * (alongM[to] - alongM[from]), SOURCE.interpolated];
    }
    known = i;
  }
}

/**
 * The paper's methods: `ommgps` when the trip has an odometer, and `mmgps` when it has none. The paper is told the
 * direction and which pass of the route the bus is on; here the search finds those, and nothing more.
 */
export function traceTrip(measurements: Measurements, path: Path, notify: Notify): Estimates {
  const { epochs, picked } = measurements;
  const estimates = new Estimates(epochs.timeS.length, path.runs);
  for (const [i, epoch] of picked.entries()) {
    estimates.source[epoch] = SOURCE.off_road;
    estimates.confidence[epoch] = confidenceOf(path.rivalOdds[i]);
  }
  const calibration = new Calibration(epochs.settings.calibrationWindowS, epochs.settings.calibrationDecay);
  for (const epoch of picked) estimates.reason[epoch] = missingFixReason(epochs, epoch) || REASON.far_from_line;
  for (const [run, stretch] of stretchesOf(path).entries()) {
    const own = picked.subarray(stretch.first, stretch.end);
    for (const epoch of own) estimates.source[epoch] = SOURCE.none;
    gateFixes(measurements, stretch, snapFixes(measurements, path, stretch, estimates), calibration, estimates);
    traceBack(measurements, stretch, estimates);
    interpolateRest(measurements, stretch, estimates);
    for (const epoch of own) {
      if (Number.isNaN(estimates.alongM[epoch])) continue;
      [estimates.run[epoch], estimates.alongM[epoch]] = [run, stretch.route.clamp(estimates.alongM[epoch])];
    }
  }
  if (!picked.some((epoch) => estimates.source[epoch] === SOURCE.gps)) {
    const outcome = epochs.odometer ? msg`the odometer alone places the trip` : msg`there are no positions`;
    const message = msg`No fix passed the gates, so ${outcome}. Widen the gates, or use the smooth method.`;
    notify(notice('warning', 'no-fix-accepted', message));
  }
  fillBetween(epochs, picked, estimates);
  return estimates;
}
