import { boundsOf, boundsOverlap, joinBounds, padBounds, type Bounds } from '../../engine/geodesy/bounds';
import type { LineSet } from '../../engine/features';
import type { Trip } from '../../engine/trip';
import { spanOf, timesOf } from '../../engine/trip-span';
import type { Period, ServiceHours, Witnesses } from '../../formats/evidence/inquiry';
import type { InputRole, Job } from '../job';
import { loadTimetable } from '../timetable/load-timetable';
import { boundsOfStops, hoursOfService, periodsOfService } from '../timetable/timetable-witness';
import { loadLines, type Reading } from './sources';

/** Larger files of roads are read only near the track, which is the very thing in doubt. */
const LARGEST_WITNESS_BYTES = 50 * 2 ** 20;

const FAR_M = 30_000;

/** Around the ends of each line, which is near enough to tell one part of the world from another. */
function roughBounds({ features }: LineSet): Bounds | undefined {
  const starts = features.flatMap(({ parts }) => parts.slice(0, 1));
  const box = boundsOf(
    starts.map((part) => part[0]),
    starts.map((part) => part[1]),
  );
  const ends = boundsOf(
    starts.map((part) => part[part.length - 2]),
    starts.map((part) => part[part.length - 1]),
  );
  return box && ends && joinBounds(box, ends);
}

/** True when no trip starts anywhere near the lines. */
export function missesLines(trips: Trip[], lines: LineSet): boolean {
  const bounds = roughBounds(lines);
  const starts = trips.flatMap(({ track }) => {
    const row = track?.lonDeg.findIndex(Number.isFinite) ?? -1;
    return (track && boundsOf([track.lonDeg[row]], [track.latDeg[row]])) ?? [];
  });
  return (
    bounds !== undefined && starts.length > 0 && !starts.some((start) => boundsOverlap(start, padBounds(bounds, FAR_M)))
  );
}

/** A witness that cannot be read has nothing to say here. It says why when it is read in its own right. */
function heardOnce<Result>(hear: () => Promise<Result>, silence: Result): () => Promise<Result> {
  let heard: Promise<Result> | undefined;
  return () => (heard ??= hear().catch(() => silence));
}

/** What the job's other inputs can say about how its track is to be read. */
export function witnessesOf(job: Job, readingFor: (role: InputRole) => Reading): Witnesses {
  const quietly = (role: InputRole): Reading => ({ ...readingFor(role), notify: () => undefined });
  const timetable = heardOnce(async () => job.gtfs && loadTimetable(job.gtfs, quietly('gtfs').options), undefined);
  const bounds = async (): Promise<Bounds | undefined> => {
    const feed = await timetable();
    if (feed) return boundsOfStops(feed);
    const role = job.route ? 'route' : 'roads';
    const source = job[role];
    if (!source || (source.kind === 'service' && role === 'roads')) return undefined;
    if (source.kind === 'files' && source.files.some(({ bytes }) => bytes.length > LARGEST_WITNESS_BYTES))
      return undefined;
    return roughBounds(await loadLines(source, async () => undefined, quietly(role)));
  };
  const hours = async (): Promise<ServiceHours | undefined> => {
    const feed = await timetable();
    return feed && hoursOfService(feed);
  };
  const periods = async (): Promise<Period[]> => {
    const feed = await timetable();
    if (!job.odometer) return feed ? periodsOfService(feed) : [];
    const { readOdometer } = await import('../../formats/inputs/read-odometer');
    const { options, notify } = quietly('odometer');
    const { log, recognised } = await readOdometer(job.odometer.files, options, notify);
    const isGuess = options.timeUnit === undefined && recognised.some(({ reading }) => reading?.timeUnit);
    const span = spanOf(log.timeMs);
    return span ? [{ ...span, isGuess }] : [];
  };
  return {
    bounds: heardOnce(bounds, undefined),
    periods: heardOnce(periods, []),
    hours: heardOnce(hours, undefined),
    hasOdometerLog: Boolean(job.odometer),
  };
}

/** A log or a file of beacons belongs to the days of its trips. */
export function tripsAsWitness(trips: Trip[]): Witnesses {
  return { periods: async () => trips.flatMap((trip) => spanOf(timesOf(trip)) ?? []), trips };
}
