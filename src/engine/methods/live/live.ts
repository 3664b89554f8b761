import type { RoutePiece } from '../../roads/plan';
import { missingFixReason, type Estimates } from '../estimates';
import type { Epochs } from '../../epochs/epochs';
import { Measurements } from '../measurements';
import { Follower } from './follower';

/** The forward pass over a recorded trip: each epoch gets the answer that it would have got at the time. */
export function followPiece(epochs: Epochs, piece: RoutePiece, estimates: Estimates): void {
  const picked = new Int32Array(piece.endEpoch - piece.firstEpoch).map((_, i) => piece.firstEpoch + i);
  const measurements = new Measurements(epochs, piece, picked, true);
  const follower = new Follower(measurements.setup, epochs.settings);
  let run = -1;
  measurements.forEach((measurement, i) => {
    const epoch = picked[i];
    follower.step(measurement, epochs.row[epoch] < 0 ? undefined : missingFixReason(epochs, epoch));
    estimates.source[epoch] = follower.source;
    estimates.reason[epoch] = follower.reason;
    if (!follower.route) return;
    if (follower.fresh) run = estimates.startRun(follower.route);
    estimates.run[epoch] = run;
    estimates.alongM[epoch] = follower.alongM;
    estimates.leftM[epoch] = follower.leftM;
    if (epochs.recording.timed) estimates.speedMps[epoch] = follower.speedMps;
    estimates.sigmaM[epoch] = follower.sigmaM;
    estimates.factor[epoch] = follower.factor;
    estimates.heightM[epoch] = follower.heightM;
    estimates.lagS = follower.lagS;
  });
}
