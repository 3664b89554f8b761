import { OmmgpsError } from './errors';
import type { Ground } from './ground';
import { Estimates } from './methods/estimates';
import { planInputOf, prepareEpochs, type Epochs } from './epochs/epochs';
import { followPiece } from './methods/live/live';
import { requireFixes, requireNearby } from './epochs/overlap';
import { tracePiece } from './methods/paper/trace';
import { recordTrip } from './epochs/recording';
import { tracePath } from './methods/result/path';
import { describeMotion, placePositions } from './methods/result/place';
import { rawPositions } from './methods/result/raw-columns';
import { smoothPiece } from './methods/smooth/smooth';
import type { Notice, Notify } from './notices';
import { NOTABLE_OFFSET_S, REASON, SOURCE, type TripResult } from './positions';
import { planRoute, type Guide } from './roads/guide';
import type { RoutePlan } from './roads/plan';
import { resolveSettings, type Settings } from './settings/table';
import type { Trip } from './trip';

/** What trips are matched against. Every method but `raw` needs a guide. */
export interface MatchContext extends Ground {
  guide?: Guide;
  /** Beside a route: the streets that carry detours and dead runs. */
  roads?: Guide;
}

const PIECE_METHODS = { smooth: smoothPiece, live: followPiece, ommgps: tracePiece, mmgps: tracePiece };

function estimate(epochs: Epochs, plan: RoutePlan, method: keyof typeof PIECE_METHODS, notify: Notify): Estimates {
  const estimates = new Estimates(epochs.timeS.length);
  estimates.source.fill(SOURCE.off_road);
  estimates.reason.fill(REASON.no_road_nearby);
  for (const piece of plan.pieces) {
    estimates.source.fill(SOURCE.none, piece.firstEpoch, piece.endEpoch);
    PIECE_METHODS[method](epochs, piece, estimates, notify);
    if (piece.breakReason) estimates.reason[piece.firstEpoch] ||= REASON[piece.breakReason];
  }
  return estimates;
}

function reportOutcome({ positions, odometerClockOffsetS = 0 }: TripResult, settings: Settings, notify: Notify): void {
  if (Math.abs(odometerClockOffsetS) >= NOTABLE_OFFSET_S && settings.odometerClockOffsetS === null) {
    const way = odometerClockOffsetS > 0 ? 'ahead of' : 'behind';
    const message = `The odometer's clock runs ${Math.abs(odometerClockOffsetS).toFixed(1)} s ${way} GPS. This clock offset was allowed for.`;
    notify({ level: 'assumption', code: 'odometer-clock-offset', message });
  }
  if (
    positions.routeM.filter(Number.isFinite).length < positions.length / 2 &&
    positions.source.includes(SOURCE.off_road)
  ) {
    const message = 'Most of the trip is off the given lines. Check that they are the ones that it drove.';
    notify({ level: 'warning', code: 'mostly-off-route', message });
  }
}

/**
 * Places one trip. Trouble at an epoch shows in its `source` and `reason`.
 * @throws OmmgpsError when the trip as a whole cannot be matched.
 */
export function matchTrip(trip: Trip, context: MatchContext, given: Partial<Settings> = {}): TripResult {
  const settings = resolveSettings(given);
  const { method } = settings;
  const { guide } = context;
  const notices: Notice[] = [];
  const notify: Notify = (notice) => notices.push({ ...notice, tripId: trip.id });
  if (!guide && method !== 'raw') {
    const remedy = 'Give a route (--route) or a road layer (--roads), or choose the method raw for GPS alone.';
    throw new OmmgpsError('missing-input', `The method ${method} needs lines to match to.`, remedy);
  }

  const box = guide?.bounds;
  const near = box && { lonDeg: (box.westDeg + box.eastDeg) / 2, latDeg: (box.southDeg + box.northDeg) / 2 };
  const recording = recordTrip(trip, context, settings, notify, near);
  const epochs = prepareEpochs(trip, recording, context, settings, notify);
  const shown = new Int32Array(epochs.shown.length).map((_, epoch) => epoch).filter((epoch) => epochs.shown[epoch]);
  const untimedRows = trip.track ? trip.track.timeMs.length - recording.timeS.length : 0;
  const positions = rawPositions(epochs, shown, untimedRows, trip.track !== undefined);
  const result: TripResult = { tripId: trip.id, method, positions, path: [], lines: [], notices };

  if (guide && method !== 'raw') {
    requireFixes(recording.fixes, recording.ranges !== undefined);
    requireNearby(recording.fixes, guide);
    const plan = planRoute(guide, planInputOf(epochs), settings, notify);
    const estimates = estimate(epochs, plan, method, notify);
    placePositions(epochs, estimates, shown, positions);
    Object.assign(result, tracePath(estimates, shown, positions), { routeName: plan.routeName });
    if (epochs.odometerClockOffsetS !== undefined)
      result.odometerClockOffsetS = epochs.odometerClockOffsetS + estimates.lagS;
    reportOutcome(result, settings, notify);
  }
  describeMotion(positions);
  return result;
}
