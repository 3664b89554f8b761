import { stopTimesOf } from '../timetable/course';
import type { Schedule } from '../timetable/schedule';
import { runKey, type Departure } from '../timetable/timetable';
import { fillHeadways, type DueCall } from './headways';
import type { ServiceLines } from './lines';
import type { Observation } from './observation';
import { counts, recordOf, visitsOf, type TripRecord, type Visit } from './trip-record';

export interface ServiceDay {
  /** NaN for trips without times. */
  day: number;
  trips: { trip: TripRecord; visits: Visit[] }[];
  /** The timetable's calls in the hours that the track covers, and any others that were seen. */
  due: DueCall[];
}

interface Page {
  trips: TripRecord[];
  firstMs: number;
  lastMs: number;
}

type Outcomes = Map<string, { run: Departure; ofStop: DueCall['outcome'][] }>;

/** What became of each call of the runs that were seen. Marks the calls that a second vehicle made again. */
function outcomesOf(trips: ServiceDay['trips']): Outcomes {
  const outcomes: Outcomes = new Map();
  // Of two vehicles on one run, the one that made more of it is taken to be the run.
  for (const { trip, visits } of trips.toSorted((a, b) => b.visits.length - a.visits.length)) {
    if (!trip.run || trip.run.headwayS) continue;
    const { ofStop } = outcomes.get(runKey(trip.run)) ?? { ofStop: [] as DueCall['outcome'][] };
    outcomes.set(runKey(trip.run), { run: trip.run, ofStop });
    for (const { index, skipped } of trip.misses) if (skipped) ofStop[index] ??= 'skipped';
    for (const visit of visits) {
      visit.isDouble = ofStop[visit.index] === 'seen';
      if (counts(visit)) ofStop[visit.index] = 'seen';
    }
  }
  return outcomes;
}

/** Keeps every trip's calls, and gives them back a service day at a time, set against each other and the timetable. */
export class Ledger {
  /** The routes that were seen. Those that were not are no gap in the data: an export is often of a few routes. */
  readonly routes = new Map<string, Schedule>();
  private readonly pages = new Map<number, Page>();

  constructor(private readonly lines: ServiceLines) {}

  add(observation: Observation): void {
    const { day, startMs, endMs, service } = observation;
    const page = this.pages.get(day) ?? { trips: [], firstMs: startMs, lastMs: endMs };
    this.pages.set(day, page);
    page.trips.push(recordOf(observation));
    [page.firstMs, page.lastMs] = [Math.min(page.firstMs, startMs), Math.max(page.lastMs, endMs)];
    if (service.run && service.schedule) this.routes.set(service.run.trip.pattern.routeId, service.schedule);
  }

  *days(): Generator<ServiceDay> {
    for (const [day, page] of [...this.pages].sort((a, b) => a[0] - b[0])) {
      const trips = page.trips.map((trip) => ({ trip, visits: visitsOf(trip) }));
      const due = Number.isNaN(day) ? [] : this.dueCalls(day, outcomesOf(trips));
      fillHeadways(
        trips.flatMap(({ visits }) => visits),
        due,
      );
      const isCovered = ({ dueMs, outcome }: DueCall): boolean =>
        outcome === 'seen' || (dueMs >= page.firstMs && dueMs <= page.lastMs);
      yield { day, trips, due: due.filter(isCovered) };
    }
  }

  private dueCalls(day: number, outcomes: Outcomes): DueCall[] {
    return [...this.routes].flatMap(([routeId, schedule]) => {
      const patterns = schedule.timetable.patterns.filter((pattern) => pattern.routeId === routeId);
      const runs = [
        ...patterns
          .flatMap((pattern) => schedule.runsOfPattern(pattern, day))
          .filter((run) => !outcomes.has(runKey(run))),
        ...[...outcomes.values()].flatMap(({ run }) => (run.trip.pattern.routeId === routeId ? run : [])),
      ];
      return runs.flatMap((run) => {
        const { arrivalS, departureS } = stopTimesOf(run.trip);
        const ofStop = outcomes.get(runKey(run))?.ofStop;
        return this.lines
          .stopsOfPattern(run.trip.pattern, schedule.timetable)
          .map((lineStop, i, all): DueCall => ({
            lineStop,
            dueMs: run.originMs + 1000 * (i === all.length - 1 ? arrivalS : departureS)[i],
            timepoint: run.trip.timepoint[i] === 1,
            outcome: run.headwayS ? 'unknown' : (ofStop?.[i] ?? 'unseen'),
          }))
          .filter(({ dueMs }) => !Number.isNaN(dueMs));
      });
    });
  }
}
