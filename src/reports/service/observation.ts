import { DOUBTFUL_BELOW, type TripResult } from '../../engine/positions';
import { dateText, dayAt, type Periods } from '../local-time';
import { motionOf, type Motion } from '../motion/motion';
import { usualStepS } from '../motion/pace';
import { progressOf, routeMeasureAt, type TripProgress } from '../motion/progress';
import { findStands, type Stand } from '../motion/stands';
import type { Approach, Call, Miss } from '../stops/call';
import type { LayerStops } from '../stops/layer-stops';
import { findPatternStops } from '../stops/pattern-stops';
import { timeCalls } from '../stops/time-calls';
import { stopTimesOf } from '../timetable/course';
import type { TripService } from '../timetable/trip-service';
import type { ServiceLines, LineStop } from './lines';

/** What all trips of a run are observed against. */
export interface ServiceContext {
  periods: Periods;
  lines: ServiceLines;
  layerStops?: LayerStops;
  earlyS: number;
}

export interface LineCall extends Call {
  lineStop: LineStop;
  /** Too uncertain for a summary. */
  doubtful: boolean;
}

/** The fields that say which trip of the service a row belongs to. */
export type Identity = Record<
  'trip_id' | 'vehicle_id' | 'route_id' | 'direction_id' | 'service_date' | 'trip_id_scheduled',
  string | null
>;

const [FEW_STOPS_SHARE, LONG_BEFORE_S] = [0.2, 300];
/** Positions further apart than this cannot tell standing from driving. */
const LONGEST_STEP_FOR_HALTS_S = 45;

/** What one trip did: its halts, and its calls at stops. Each part is worked out when a report first asks for it. */
export class Observation {
  private traced?: { progress: TripProgress; stands: Stand[] };
  private timed?: { motion: Motion; calls: LineCall[]; misses: Miss[] };

  constructor(
    readonly result: TripResult,
    readonly service: TripService,
    private readonly context: ServiceContext,
  ) {}

  get progress(): TripProgress {
    return this.trace().progress;
  }

  get stands(): Stand[] {
    return this.trace().stands;
  }

  get motion(): Motion {
    return this.time().motion;
  }

  get calls(): LineCall[] {
    return this.hasStops ? this.time().calls : [];
  }

  get misses(): Miss[] {
    return this.hasStops ? this.time().misses : [];
  }

  get startMs(): number {
    return this.result.positions.timeMs[0] ?? NaN;
  }

  get endMs(): number {
    return this.result.positions.timeMs.findLast((timeMs) => !Number.isNaN(timeMs)) ?? NaN;
  }

  get day(): number {
    return this.service.run?.day ?? dayAt(this.context.periods.zone, this.startMs);
  }

  get showsHalts(): boolean {
    return usualStepS(this.progress) <= LONGEST_STEP_FOR_HALTS_S;
  }

  get identity(): Identity {
    const { vehicleId, pattern, scheduled } = this.service;
    const shared = (name: 'routeId' | 'directionId'): string | null => {
      const values = new Set(pattern ? [pattern[name]] : this.calls.map((call) => call[name]));
      return values.size === 1 ? [...values][0] : null;
    };
    return {
      trip_id: this.result.tripId,
      vehicle_id: vehicleId ?? null,
      route_id: shared('routeId') ?? this.result.routeName ?? null,
      direction_id: shared('directionId'),
      service_date: dateText(this.day),
      trip_id_scheduled: scheduled?.id ?? null,
    };
  }

  /** True when any position from one row to another has low confidence. */
  isDoubtful(firstRow: number, lastRow = firstRow): boolean {
    return this.result.positions.confidence.subarray(firstRow, lastRow + 1).some((value) => value < DOUBTFUL_BELOW);
  }

  private get hasStops(): boolean {
    return Boolean(this.service.pattern ?? this.context.layerStops);
  }

  private trace(): { progress: TripProgress; stands: Stand[] } {
    if (this.traced) return this.traced;
    const progress = progressOf(this.result, this.service);
    return (this.traced = { progress, stands: findStands(progress) });
  }

  private findStops(): { approaches: Approach[]; misses: Miss[] } {
    const { pattern, run } = this.service;
    if (!pattern)
      return this.context.layerStops?.find(this.result, this.progress, this.stands) ?? { approaches: [], misses: [] };
    const found = findPatternStops(pattern, this.progress, this.stands);
    if (run && !run.headwayS && found.approaches.at(0)?.terminal === 'first')
      found.approaches[0].earliestMs =
        run.originMs + 1000 * (stopTimesOf(run.trip).departureS[0] - this.context.earlyS);
    return found;
  }

  /** A vehicle that passes a few stops long before its time is on its way to a layover, under its next trip's id. */
  private isPositioning(calls: Call[]): boolean {
    const { run } = this.service;
    if (!run || calls.length > FEW_STOPS_SHARE * run.trip.pattern.stops.length) return false;
    const { departureS } = stopTimesOf(run.trip);
    return calls.every(
      ({ index, departureMs }) => departureMs < run.originMs + 1000 * (departureS[index] - LONG_BEFORE_S),
    );
  }

  private time(): { motion: Motion; calls: LineCall[]; misses: Miss[] } {
    if (this.timed) return this.timed;
    const { progress, stands, service, context } = this;
    const { approaches, misses } = this.findStops();
    const stopsM = approaches.map(({ atM }) => atM);
    const motion = motionOf(progress, stands, stopsM);
    const ofPattern =
      service.pattern && service.schedule && context.lines.stopsOfPattern(service.pattern, service.schedule.timetable);
    const lineStops = ofPattern
      ? approaches.map(({ index }) => ofPattern[index])
      : context.lines.stopsOfCalls(
          approaches,
          (stopsM.length > 0 && routeMeasureAt(progress, stopsM[0]) - stopsM[0]) || 0,
        );
    const timed = timeCalls(progress, motion, approaches);
    if (this.isPositioning(timed)) {
      const unseen = service.pattern?.stops.map((stop, index) => ({ stop, index, skipped: false })) ?? [];
      return (this.timed = { motion, calls: [], misses: unseen });
    }
    const calls = timed.map((call, i) => ({
      ...call,
      lineStop: lineStops[i],
      doubtful: call.isUnseen || this.isDoubtful(call.row),
    }));
    return (this.timed = { motion, calls, misses });
  }
}
