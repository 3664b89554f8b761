import { reportUnusedGyro } from '../../compass/hindsight';
import type { Epochs } from '../../epochs/epochs';
import { Measurement } from '../../epochs/measurement';
import { JudgedMeasurements, Measurements } from '../../epochs/measurements';
import { filterSetupOf } from '../../filter/vehicle-filter';
import type { Notify } from '../../notices';
import type { Guide } from '../../roads/guide';
import { decide, linesFor } from '../../search/find-path';
import { Trellis } from '../../search/trellis';
import { Estimates, missingFixReason } from '../estimates';
import { Follower } from './follower';

/**
 * The forward pass over a recorded trip: each epoch gets the position that it would have got at the time. The roads
 * that are listed, and the name of the route, are those that the search has settled on by the end.
 */
export function followTrip(epochs: Epochs, guide: Guide, roads: Guide | undefined, notify: Notify): Estimates {
  const { length } = epochs.timeS;
  const networks = roads ? [guide.network, roads.network] : [guide.network];
  const measurements = new Measurements(epochs, Int32Array.from(epochs.timeS.keys()));
  const trellis = new Trellis(length);
  const follower = new Follower(networks, filterSetupOf(epochs), epochs.settings, trellis);
  const estimates = new Estimates(length, []);
  const [lonDeg, latDeg, headingDeg, routeM] = Array.from({ length: 4 }, () => new Float64Array(length));
  estimates.live = { lonDeg, latDeg, headingDeg, routeM };
  const measurement = new Measurement();
  for (let epoch = 0; epoch < length; epoch++) {
    measurements.read(epoch, measurement);
    follower.step(measurement, epoch, epochs.row[epoch] < 0 ? undefined : missingFixReason(epochs, epoch));
    estimates.source[epoch] = follower.source;
    estimates.reason[epoch] = follower.reason;
    estimates.confidence[epoch] = follower.confidence;
    estimates.sigmaM[epoch] = follower.sigmaM;
    lonDeg[epoch] = follower.lonDeg;
    latDeg[epoch] = follower.latDeg;
    headingDeg[epoch] = follower.headingDeg;
    routeM[epoch] = follower.routeM;
    if (Number.isNaN(follower.routeM)) continue;
    if (epochs.recording.timed) estimates.speedMps[epoch] = follower.speedMps;
    estimates.factor[epoch] = follower.factor;
    estimates.heightM[epoch] = follower.heightM;
    estimates.lagS = follower.lagS;
  }

  if (epochs.turn && !follower.pilot.compass.fit) reportUnusedGyro(follower.pilot.legs, notify);
  const path = decide(follower.search, trellis, networks, measurements);
  for (const [index, run] of path.runs.entries()) {
    estimates.runs.push(run);
    for (let epoch = run.first; epoch < run.end; epoch++) {
      if (Number.isNaN(routeM[epoch])) continue;
      const alongM = run.route.toAlongM(routeM[epoch] - run.originM);
      const wasOnPath = Math.abs(alongM - path.alongM[epoch]) < epochs.settings.offRouteM;
      estimates.run[epoch] = index;
      estimates.alongM[epoch] = run.route.clamp(wasOnPath ? alongM : path.alongM[epoch]);
    }
  }
  if (guide.routes)
    estimates.routeName = linesFor(guide, new JudgedMeasurements(epochs, measurements.picked)).routeName;
  return estimates;
}
