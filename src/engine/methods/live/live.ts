import type { RoutePiece } from '../../roads/plan';
import { missingFixReason, type Estimates } from '../estimates';
import type { Journey } from '../journey';
import { Passage } from '../passage';
import { Follower } from './follower';

/** The forward pass over a recorded trip: each epoch gets the answer that it would have got at the time. */
export function followPiece(journey: Journey, piece: RoutePiece, estimates: Estimates): void {
  const epochs = new Int32Array(piece.endEpoch - piece.firstEpoch).map((_, i) => piece.firstEpoch + i);
  const passage = new Passage(journey, piece, epochs, true);
  const follower = new Follower(passage.setup, journey.settings);
  let run = -1;
  passage.forEach((sighting, i) => {
    const epoch = epochs[i];
    follower.step(sighting, journey.row[epoch] < 0 ? undefined : missingFixReason(journey, epoch));
    estimates.source[epoch] = follower.source;
    estimates.reason[epoch] = follower.reason;
    if (!follower.route) return;
    if (follower.fresh) run = estimates.startRun(follower.route);
    estimates.run[epoch] = run;
    estimates.alongM[epoch] = follower.alongM;
    estimates.leftM[epoch] = follower.leftM;
    if (journey.recording.timed) estimates.speedMps[epoch] = follower.speedMps;
    estimates.sigmaM[epoch] = follower.sigmaM;
    estimates.factor[epoch] = follower.factor;
    estimates.heightM[epoch] = follower.heightM;
    estimates.lagS = follower.lagS;
  });
}
