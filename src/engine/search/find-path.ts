import { Measurement } from '../epochs/measurement';
import type { JudgedMeasurements, Measurements, Reckoning } from '../epochs/measurements';
import type { Guide } from '../roads/guide';
import type { Network } from '../roads/network/network';
import { traceBestPath } from './best-path';
import { chooseRoutes } from './choose-routes';
import { weighRivals } from './confidence';
import { EdgeReader } from './edges';
import type { Path } from './path';
import { firstOffset } from './sample';
import { Search } from './search';
import { Trellis } from './trellis';

/** Fast roads bend gently, so steps need not come more often than this however far apart they then are. */
const STEP_INTERVAL_S = 3;

/** The lines of a guide that fit a trip, and their name if they are some of a layer's routes. */
export function linesFor(guide: Guide, measurements: JudgedMeasurements): { network: Network; routeName?: string } {
  const { routes: layer } = guide;
  const routes = layer ? chooseRoutes(layer, measurements) : [];
  if (!layer || routes.length === 0) return { network: guide.network };
  const routeName = [...new Set(routes)].map((route) => layer.names[route]).join(' + ');
  return { network: layer.names.length === 1 ? guide.network : layer.networkOf(routes), routeName };
}

/** Ends a search, and reads its best whole path with the doubt about each place. */
export function decide(search: Search, trellis: Trellis, networks: Network[], measurements: Measurements): Path {
  search.finish(trellis);
  const reader = new EdgeReader(trellis, networks, measurements);
  const best = traceBestPath(reader);
  weighRivals(reader, best);
  return best.path;
}

/** The path of a whole trip: along `guide`, and along `roads` where it leaves that. Reckoned positions stand in for fixes. */
export function findPath(measurements: JudgedMeasurements, guide: Guide, roads?: Guide, reckoning?: Reckoning): Path {
  const { network, routeName } = linesFor(guide, measurements);
  const networks = roads ? [network, roads.network] : [network];
  const { offRouteM } = measurements.epochs.settings;
  const trellis = new Trellis(measurements.length);
  const offset = firstOffset(measurements, networks);
  const search = new Search({ networks, offset, offRouteM, intervalS: STEP_INTERVAL_S, trellis, coasts: true });
  const lastFix = Math.max(
    ...[measurements, reckoning].map((each) => each?.lonDeg.findLastIndex(Number.isFinite) ?? -1),
  );
  const measurement = new Measurement();
  for (let i = 0; i < measurements.length; i++) {
    measurements.read(i, measurement);
    const isReckoned = reckoning !== undefined && reckoning.sigmaM[i] > 0;
    const fix = isReckoned
      ? measurement.reckonedAt(reckoning.lonDeg[i], reckoning.latDeg[i], reckoning.sigmaM[i])
      : measurement;
    search.add(fix, measurements.receiverAt(i), i, i === lastFix);
  }
  const path = decide(search, trellis, networks, measurements);
  path.routeName = routeName;
  // A fix that a reckoning stood in for had been found faulty.
  reckoning?.sigmaM.forEach((sigmaM, i) => sigmaM > 0 && (path.rejected[i] = 1));
  return path;
}
