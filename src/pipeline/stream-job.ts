import type { LineSet, PointSet } from '../engine/features';
import { splitList } from '../engine/roads/network/fields';
import { createReports, needsService, type LayerOptions } from '../reports/layers';
import { Periods, UTC } from '../reports/local-time';
import { PartPlacer, type LayerPart } from '../reports/parts/layer-part';
import { SummaryReport } from '../reports/run-summary';
import type { Job, JobHost, JobOutcome } from './job';
import type { LoadedJob } from './load/load-job';
import { loadJobs } from './load/load-jobs';
import { runSizeOf, tripsInTimeOrder } from './load/trip-stream';
import { matchStream } from './match/match-trips';
import { withPool } from './match/pool';
import { TripLog } from './match/trip-log';
import { NoticeLog } from './notice-log';
import { reportZone } from './timetable/report-zone';

/** Drives on one route bring the same stops, and each should count once. */
function joinStops(jobs: LoadedJob[]): PointSet | undefined {
  const sets = jobs.flatMap((job) => job.stops ?? []);
  if (sets.length <= 1) return sets[0];
  const features = new Map(sets.flatMap((set) => set.features).map((stop) => [JSON.stringify(stop), stop]));
  return { name: sets[0].name, features: [...features.values()] };
}

/** Likewise their lines. */
function joinLines(given: (LineSet | undefined)[]): LineSet | undefined {
  const sets = [...new Set(given.flatMap((set) => set ?? []))];
  if (sets.length <= 1) return sets[0];
  const keyOf = ({ parts, properties }: LineSet['features'][number]): string =>
    `${JSON.stringify(properties)} ${parts.join(' ')}`;
  const features = new Map(sets.flatMap((set) => set.features).map((line) => [keyOf(line), line]));
  return { name: sets[0].name, features: [...features.values()] };
}

/**
 * Matches, reports and drops one trip at a time. `onPart` gets the rows of each layer as they are made, and the run
 * waits for it. Every layer of the run gives at least one part, if only an empty one.
 */
export async function streamJob(
  job: Job | Job[],
  onPart: (part: LayerPart) => void | Promise<void>,
  host: JobHost = {},
): Promise<JobOutcome> {
  const log = new NoticeLog(host.notify);
  const { jobs, failures, settings, simulated } = await log.during(() =>
    loadJobs(job, host, log.notify, { inParts: true }),
  );
  const run = log.during(async () => {
    const { layers, tides } = [job].flat()[0];
    const schedule = jobs.find((each) => each.schedule)?.schedule;
    const isLocal = needsService(layers) || schedule !== undefined || tides;
    const options: LayerOptions = {
      ...{ layers, tides, settings, schedule, notify: log.notify },
      zone: isLocal ? await reportZone(settings.reportZone, jobs[0].zoneClues) : undefined,
      roadFields: splitList(settings.roadFields),
      stops: joinStops(jobs),
      route: joinLines(jobs.map(({ setup }) => setup.route)),
      roads: joinLines(jobs.map(({ setup }) => setup.roads)),
      beacons: jobs.some(({ beacons }) => beacons) ? jobs.flatMap(({ beacons }) => beacons ?? []) : undefined,
    };
    // A mistyped period is refused even in a run that has no use for it.
    if (!isLocal) new Periods(settings.periods, UTC);
    const service = isLocal ? new (await import('../reports/service-reports')).ServiceReports(options) : undefined;
    const reports = createReports(options, service);
    const summary = new SummaryReport(jobs, log.notify);
    const tripLog = new TripLog(log.notify);
    const placer = new PartPlacer();

    const size = runSizeOf(jobs);
    const trips = tripsInTimeOrder(jobs);
    await withPool(host, log.notify, async (pool) => {
      for await (const match of matchStream(trips, size, pool)) {
        const matched = { ...match, truth: match.job };
        tripLog.add(match, match.place);
        summary.add(matched, match.place);
        placer.addTrip(match.trip.id, match.place);
        for (const layer of reports.add(matched)) await onPart(placer.place(layer));
      }
    });
    const tripFailures = tripLog.finish();

    host.progress?.({ stage: 'reporting', done: 0, total: 1 });
    const runSummary = summary.finish();
    for (const layer of reports.finish()) await onPart(placer.place(layer));
    return {
      ...(service && { service: service.summary() }),
      ...(tides && { tides: service?.tides() }),
      summary: runSummary,
      failures: [...failures, ...tripFailures],
      notices: log.notices,
      settings,
      simulated,
    };
  });
  return run.finally(() => jobs.forEach(({ large }) => large?.close()));
}
