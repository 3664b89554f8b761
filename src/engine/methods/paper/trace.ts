import type { Notify } from '../../notices';
import { REASON, SOURCE } from '../../positions';
import { quantile } from '../../quantile';
import type { RoutePiece } from '../../roads/plan';
import type { Route } from '../../roads/route/route';
import { fillBetween, missingFixReason, thinEpochs, type Estimates } from '../estimates';
import type { Journey } from '../journey';
import { Passage } from '../passage';
import { outlineOf, type Outline } from '../smooth/outline';
import { Calibration } from './calibration';
import { failedGate, type Candidate } from './gates';
import { Snapper } from './snapper';

/** The paper works on epochs of one second. */
const SPACING_S = 1;

/** Epochs `first` to `end` (exclusive) of a passage, driven on one route without a break. */
interface Stretch {
  route: Route;
  first: number;
  end: number;
}

/** The paper knows no detours: a stretch lasts until the next one starts. */
function stretchesOf({ route, fresh }: Outline): Stretch[] {
  const stretches: Stretch[] = [];
  route.forEach((own, i) => {
    if (!own || !fresh[i]) return;
    const previous = stretches.at(-1);
    if (previous) previous.end = i;
    stretches.push({ route: own, first: previous ? i : 0, end: route.length });
  });
  return stretches;
}

/** Gates the fixes of a stretch, and places the epochs of those that pass. Returns every fix's Ref distance. */
function gateFixes(
  passage: Passage,
  outline: Outline,
  stretch: Stretch,
  calibration: Calibration,
  estimates: Estimates,
): Float64Array {
  const { journey, epochs } = passage;
  const { fixes } = journey.recording;
  const snapper = new Snapper(stretch.route);
  const refM = new Float64Array(stretch.end - stretch.first).fill(NaN);
  let before: Candidate | undefined;
  let [beforeAccepted, sinceBeforeM] = [false, NaN];
  for (let i = stretch.first; i < stretch.end; i++) {
    const [epoch, row] = [epochs[i], journey.row[epochs[i]]];
    sinceBeforeM += passage.stepM(i);
    estimates.reason[epoch] = missingFixReason(journey, epoch) || (outline.route[i] ? 0 : REASON.far_from_line);
    if (!estimates.reason[epoch]) {
      const now = snapper.snap(fixes.lonDeg[row], fixes.latDeg[row], fixes.satellites[row], outline.alongM[i]);
      const gate = failedGate(now, before, calibration.factor * sinceBeforeM, journey.settings);
      if (!gate) [estimates.alongM[epoch], estimates.source[epoch]] = [now.alongM, SOURCE.gps];
      if (!gate && before && beforeAccepted && sinceBeforeM > 0) {
        calibration.add(journey.timeS[epoch], now.alongM - before.alongM, sinceBeforeM);
      }
      estimates.reason[epoch] = REASON[gate];
      estimates.cdop[epoch] = snapper.cdop;
      refM[i - stretch.first] = now.alongM;
      [before, beforeAccepted, sinceBeforeM] = [now, !gate, 0];
    } else if (row >= 0) {
      before = undefined;
    }
    estimates.factor[epoch] = calibration.factor;
  }
  return refM;
}

/** With no fix to trust, the odometer is laid where it agrees with the median of all of them. */
function anchorOnMedian(passage: Passage, { first }: Stretch, refM: Float64Array, estimates: Estimates): boolean {
  let drivenM = 0;
  const startsM = refM.map((alongM, i) => alongM - (drivenM += i > 0 ? passage.stepM(first + i) : 0));
  const startM = quantile(startsM.filter(Number.isFinite), 0.5);
  if (Number.isNaN(startM) || Number.isNaN(passage.stepM(first + 1))) return false;
  [estimates.alongM[passage.epochs[first]], estimates.source[passage.epochs[first]]] = [startM, SOURCE.odometer];
  return true;
}

/** Places the epochs without an accepted fix: by C·Δd from the position before, or from the one after if there is none. */
function traceOdometer(passage: Passage, { first, end }: Stretch, { alongM, factor, source }: Estimates): void {
  const trace = (from: number, to: number, stepM: number): void => {
    if (!Number.isNaN(alongM[to]) || Number.isNaN(alongM[from] + stepM)) return;
    [alongM[to], source[to]] = [alongM[from] + factor[to] * stepM, SOURCE.odometer];
  };
  const { epochs } = passage;
  for (let i = first + 1; i < end; i++) trace(epochs[i - 1], epochs[i], passage.stepM(i));
  for (let i = end - 1; i > first; i--) trace(epochs[i], epochs[i - 1], -passage.stepM(i));
}

/** Without an odometer, the vehicle is taken to drive evenly from one position to the next. */
function interpolateRest({ epochs, journey }: Passage, { first, end }: Stretch, { alongM, source }: Estimates): void {
  for (let i = first, known = -1; i < end; i++) {
    if (Number.isNaN(alongM[epochs[i]])) continue;
    for (let k = known + 1; known >= 0 && k < i; k++) {
      const [from, at, to] = [epochs[known], epochs[k], epochs[i]];
      const share = (journey.timeS[at] - journey.timeS[from]) / (journey.timeS[to] - journey.timeS[from]) || 0;
      [alongM[at], source[at]] = [alongM[from] + share * (alongM[to] - alongM[from]), SOURCE.interpolated];
    }
    known = i;
  }
}

/**
 * The paper's methods: `ommgps` when the journey has an odometer, and `mmgps` when it has none. The paper is told the
 * direction and which pass of the route the bus is on; here the tracker finds those, and nothing more.
 */
export function tracePiece(journey: Journey, piece: RoutePiece, estimates: Estimates, notify: Notify): void {
  const epochs = thinEpochs(journey, piece.firstEpoch, piece.endEpoch, SPACING_S);
  const passage = new Passage(journey, piece, epochs, 0, false);
  const outline = outlineOf(passage, passage.findStory());
  const calibration = new Calibration(journey.settings.calibrationWindowS, journey.settings.calibrationDecay);
  for (const epoch of epochs) estimates.reason[epoch] = missingFixReason(journey, epoch) || REASON.far_from_line;
  for (const stretch of stretchesOf(outline)) {
    const own = epochs.subarray(stretch.first, stretch.end);
    const refM = gateFixes(passage, outline, stretch, calibration, estimates);
    if (!own.some((epoch) => estimates.source[epoch] === SOURCE.gps)) {
      const anchored = anchorOnMedian(passage, stretch, refM, estimates);
      const outcome = anchored ? 'the odometer was laid on their median' : 'it has no positions';
      const message = `No fix of a stretch passed the gates, so ${outcome}. Widen the gates, or use the smooth method.`;
      notify({ level: 'warning', code: 'no-fix-accepted', message });
    }
    traceOdometer(passage, stretch, estimates);
    interpolateRest(passage, stretch, estimates);
    const run = estimates.startRun(stretch.route);
    for (const epoch of own) {
      if (Number.isNaN(estimates.alongM[epoch])) continue;
      [estimates.run[epoch], estimates.alongM[epoch]] = [run, stretch.route.clamp(estimates.alongM[epoch])];
    }
  }
  fillBetween(journey, epochs, estimates);
}
