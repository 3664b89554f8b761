import { groupBy } from '../../engine/group-by';
import { nearestFoot } from '../../reports/geometry/driven-line';
import { courseOf } from '../../reports/timetable/course';
import type { Schedule } from '../../reports/timetable/schedule';
import { runKey, type Pattern } from '../../reports/timetable/timetable';
import type { TripService } from '../../reports/timetable/trip-service';
import { assignRuns, type Claim } from './assign-runs';
import { cutAtTerminals } from './cut-trips';
import { fitPatterns, lengthOf, shareOf, waypointsOf, type PatternFit, type SpacedFix } from './fit-patterns';
import { namedRun } from './named-run';
import { PatternIndex, reachOf } from './pattern-index';
import { delayS, runOptions } from './run-options';
import { pickRows, rowsBetween, type TrackTrip } from './slice-trip';
import { labelsOf, type Label } from './trip-labels';

/** Some rows of a trip as it was read, and what they were in the service. */
export interface Assignment extends Pick<TripService, 'pattern' | 'scheduled' | 'run'> {
  firstRow: number;
  label: Label;
  /** The fixes do not follow the trip that the label names. */
  contradicted?: boolean;
  /** Of a run that the label names: how late it is early on. */
  lateS?: number;
}

/** Consecutive rows under one label. */
interface Stretch {
  label: Label;
  track: TrackTrip['track'];
  waypoints: SpacedFix[];
  /** For a stretch that is assigned by pattern and time. */
  claims?: (Claim & { fit: PatternFit })[];
}

/** Less driving than this says nothing against the track's own word. */
const LEAST_EVIDENCE_M = 1000;
const [LEAST_TRIP_SHARE, LEAST_TRIP_M] = [0.25, 2000];
const WHOLE_SHARE = 0.7;

const explainedM = (fits: PatternFit[]): number => fits.reduce((sum, fit) => sum + lengthOf(fit), 0);

/** Splits trips where a vehicle goes from one scheduled trip to the next, and finds which each one is. */
export class Assigner {
  private index?: PatternIndex;
  /** The runs that have a trip, kept from one call to the next. */
  private readonly taken = new Set<string>();

  constructor(private readonly schedule: Schedule) {}

  /** For each trip, its parts in order. */
  assign(trips: TrackTrip[], vehicleKeys: string[]): Assignment[][] {
    const stretches = trips.map((trip) => this.stretchesOf(trip));
    const named = new Map(stretches.flat().map((stretch) => [stretch, this.byName(stretch)]));
    for (const [stretch, parts] of named) {
      if (!parts) stretch.claims = this.claimsOf(stretch);
      for (const { run } of parts ?? []) if (run && !run.headwayS) this.taken.add(runKey(run));
    }
    const startMs = ({ fit }: { fit: PatternFit }): number => fit.footholds[0].waypoint.timeMs;
    const vehicles = [...groupBy(trips.keys(), (trip) => vehicleKeys[trip]).values()].map((own) =>
      own
        .flatMap((trip) => stretches[trip].flatMap(({ claims }) => claims ?? []))
        .sort((a, b) => startMs(a) - startMs(b)),
    );
    // A fragment must not take the run of a whole trip, however well it is timed.
    assignRuns(vehicles, this.taken, ({ fit }) => shareOf(fit) > WHOLE_SHARE);
    assignRuns(vehicles, this.taken, () => true);
    return stretches.map((own) =>
      own.flatMap((stretch) =>
        (named.get(stretch) ?? byClaims(stretch)).map((part) => ({
          ...part,
          firstRow: stretch.label.firstRow + part.firstRow,
        })),
      ),
    );
  }

  /** For a trip that runs no pattern, as one that is very short: a pattern whose line it keeps to all the same. */
  patternAlong(track: Stretch['track']): Pattern | undefined {
    const waypoints = waypointsOf(track);
    const isOn = (pattern: Pattern, { lonDeg, latDeg }: SpacedFix): boolean =>
      nearestFoot(courseOf(pattern).line, lonDeg, latDeg, reachOf(pattern)) !== undefined;
    const near = waypoints.length > 0 ? this.patternsNear()(waypoints[waypoints.length >> 1]) : [];
    return near.find((pattern) => waypoints.every((waypoint) => isOn(pattern, waypoint)));
  }

  private stretchesOf(trip: TrackTrip): Stretch[] {
    const labels = labelsOf(trip, this.schedule.timetable);
    return labels.map((label, i) => {
      const endRow = labels[i + 1]?.firstRow ?? trip.track.timeMs.length;
      const track = labels.length === 1 ? trip.track : pickRows(trip.track, rowsBetween(label.firstRow, endRow));
      return { label, track, waypoints: waypointsOf(track) };
    });
  }

  /** The track's own word stands, unless another pattern explains far more of the fixes, or its own next to none. */
  private byName({ label, track, waypoints }: Stretch): Assignment[] | undefined {
    const { scheduled } = label;
    if (!scheduled) return undefined;
    const { pattern } = scheduled;
    const fits = fitPatterns(waypoints, () => [pattern]);
    const [ownM, travelledM] = [explainedM(fits), waypoints.at(-1)?.travelledM ?? 0];
    const isWhole = fits.some((fit) => shareOf(fit) > WHOLE_SHARE);
    if (!isWhole && travelledM > LEAST_EVIDENCE_M && ownM < travelledM / 3) {
      const otherM = explainedM(fitPatterns(waypoints, this.patternsNear()));
      if (otherM > Math.max(LEAST_EVIDENCE_M, 3 * ownM) || ownM === 0) return undefined;
    }
    // A trip that is run by frequency may come round again under the same id.
    const laps = scheduled.frequencies.length > 0 ? fits.filter((fit) => shareOf(fit) > 0.5) : [];
    const longest = fits.toSorted((a, b) => lengthOf(b) - lengthOf(a)).at(0);
    const cuts = laps.length > 1 ? cutAtTerminals(track, laps) : [{ firstRow: 0, fit: longest }];
    return cuts.map(({ firstRow, fit }) => {
      if (cuts.length > 1 && !fit) return { firstRow, label };
      const stated = cuts.length > 1 ? { ...label, startS: NaN } : label;
      const run = namedRun(scheduled, stated, { fit, startMs: track.timeMs[firstRow] }, this.schedule);
      return { firstRow, label, pattern, scheduled, run, lateS: fit && run && delayS(fit, run) };
    });
  }

  /** Of the route that the track names, if the timetable has it. */
  private patternsNear(routeId?: string): (waypoint: SpacedFix) => Pattern[] {
    const { patterns } = this.schedule.timetable;
    const index = (this.index ??= new PatternIndex(patterns));
    const isKnown = patterns.some((pattern) => pattern.routeId === routeId);
    return ({ lonDeg, latDeg }) =>
      [...index.near(lonDeg, latDeg)].filter((pattern) => !isKnown || pattern.routeId === routeId);
  }

  /** A claim for each run along a pattern, with the runs of every pattern that fits those fixes. */
  private claimsOf({ label, waypoints }: Stretch): Stretch['claims'] {
    const near = this.patternsNear(label.scheduled ? undefined : label.routeId);
    return fitPatterns(waypoints, near)
      .filter((fit) => isTrip(fit, waypoints))
      .map((fit) => {
        const [first, last] = [fit.footholds[0].waypoint, fit.footholds[fit.footholds.length - 1].waypoint];
        const own = waypoints.slice(waypoints.indexOf(first), waypoints.indexOf(last) + 1);
        const rivals = near(fit.footholds[fit.footholds.length >> 1].waypoint).flatMap((pattern) =>
          fitPatterns(own, () => [pattern])
            .sort((a, b) => b.scoreM - a.scoreM)
            .slice(0, 1),
        );
        return { fit, options: runOptions(rivals, this.schedule) };
      });
  }
}

/**
 * A vehicle often runs a little way along its route on the way to a layover. That is no trip, unless the positions
 * begin or end in it.
 */
function isTrip(fit: PatternFit, waypoints: SpacedFix[]): boolean {
  const [first, last] = [fit.footholds[0].waypoint, fit.footholds[fit.footholds.length - 1].waypoint];
  const isCutShort = first === waypoints[0] || last === waypoints[waypoints.length - 1];
  return isCutShort || shareOf(fit) >= LEAST_TRIP_SHARE || lengthOf(fit) >= LEAST_TRIP_M;
}

function byClaims({ label, track, claims = [] }: Stretch): Assignment[] {
  const fits = claims.map(({ fit, options, assigned }) => {
    const likeliest = assigned ?? options.toSorted((a, b) => a.cost - b.cost).at(0);
    return { ...(likeliest?.fit ?? fit), run: assigned?.run };
  });
  // A single trip keeps its rows and its id, dead runs and all.
  const cuts = fits.length > 1 ? cutAtTerminals(track, fits) : [{ firstRow: 0, fit: fits.at(0) }];
  return cuts.map(({ firstRow, fit }) => ({
    firstRow,
    label,
    contradicted: label.scheduled !== undefined,
    pattern: fit?.pattern,
    scheduled: fit?.run?.trip,
    run: fit?.run,
  }));
}
