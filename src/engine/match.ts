import { OmmgpsError } from './errors';
import { prepareEpochs, type Epochs } from './epochs/epochs';
import { JudgedMeasurements, type Reckoning } from './epochs/measurements';
import { requireFixes, requireNearby } from './epochs/overlap';
import { recordTrip } from './epochs/recording';
import { aside, msg } from './message';
import { thinEpochs, type Estimates } from './methods/estimates';
import { followTrip } from './methods/live/live';
import { traceTrip } from './methods/paper/trace';
import { reportOutcome } from './methods/result/outcome';
import { tracePath } from './methods/result/path';
import { describeMotion, placePositions } from './methods/result/place';
import { rawPositions } from './methods/result/raw-columns';
import { smoothTrip, steerByGyro } from './methods/smooth';
import type { Notice, Notify } from './notices';
import type { TripResult } from './positions';
import type { Guide, MatchContext } from './roads/guide';
import { findPath } from './search/find-path';
import type { Path } from './search/path';
import { inputControl } from './settings/inputs';
import { resolveSettings, type Settings } from './settings/table';
import type { Trip } from './trip';
import { ints, inWorkspace } from './workspace';

/** GPS errors change too slowly for closer epochs to tell anything, and the paper's gates are meant for steps of a second. */
const SPACING_S = { fixes: 1, ranges: 0.5 };

function estimate(epochs: Epochs, guide: Guide, roads: Guide | undefined, notify: Notify): Estimates {
  const { method } = epochs.settings;
  if (method === 'live') return followTrip(epochs, guide, roads, notify);
  const spacingS = method === 'smooth' && epochs.recording.ranges ? SPACING_S.ranges : SPACING_S.fixes;
  const measurements = new JudgedMeasurements(epochs, thinEpochs(epochs, spacingS));
  const search = (reckoning?: Reckoning): Path => findPath(measurements, guide, roads, reckoning);
  const path = method === 'smooth' && epochs.turn ? steerByGyro(measurements, search(), search, notify) : search();
  const estimates = method === 'smooth' ? smoothTrip(measurements, path) : traceTrip(measurements, path, notify);
  estimates.routeName = path.routeName;
  return estimates;
}

function shownEpochs({ shown }: Epochs): Int32Array {
  const epochs = ints(shown.length);
  let count = 0;
  for (let epoch = 0; epoch < shown.length; epoch++) if (shown[epoch]) epochs[count++] = epoch;
  return epochs.subarray(0, count);
}

/**
 * Places one trip. Trouble at an epoch shows in its `source` and `reason`.
 * @throws OmmgpsError when the trip as a whole cannot be matched.
 */
export function matchTrip(trip: Trip, context: MatchContext, given: Partial<Settings> = {}): TripResult {
  return inWorkspace(() => placeTrip(trip, context, resolveSettings(given)));
}

function placeTrip(trip: Trip, context: MatchContext, settings: Settings): TripResult {
  const { method } = settings;
  const guide = context.guide ?? context.roads;
  const roads = context.guide && context.roads;
  const notices: Notice[] = [];
  const notify: Notify = (notice) => notices.push({ ...notice, tripId: trip.id });
  if (!guide && method !== 'raw') {
    const remedy = msg`Give a route ${aside(inputControl('route'))} or a road layer ${aside(inputControl('roads'))}, or choose the method raw for GPS alone.`;
    throw new OmmgpsError('missing-input', msg`The method ${method} needs lines to match to.`, remedy);
  }

  const box = guide?.bounds;
  const near = box && { lonDeg: (box.westDeg + box.eastDeg) / 2, latDeg: (box.southDeg + box.northDeg) / 2 };
  const recording = recordTrip(trip, context, settings, notify, near);
  const epochs = prepareEpochs(trip, recording, context, settings, notify);
  const shown = shownEpochs(epochs);
  const untimedRows = trip.track ? trip.track.timeMs.length - recording.timeS.length : 0;
  const positions = rawPositions(epochs, shown, untimedRows, trip.track !== undefined);
  const result: TripResult = { tripId: trip.id, method, positions, path: [], lines: [], notices };

  if (guide && method !== 'raw') {
    requireFixes(recording.fixes, recording.ranges !== undefined);
    requireNearby(recording.fixes, roads ?? guide);
    const estimates = estimate(epochs, guide, roads, notify);
    placePositions(epochs, estimates, shown, positions);
    Object.assign(result, tracePath(estimates, shown, positions), { routeName: estimates.routeName });
    if (epochs.odometerClockOffsetS !== undefined)
      result.odometerClockOffsetS = epochs.odometerClockOffsetS + estimates.lagS;
    reportOutcome(result, (roads ?? guide).name, settings, notify);
  }
  describeMotion(positions);
  return result;
}
