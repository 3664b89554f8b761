import { OmmgpsError } from '../../engine/errors';
import { labelled, msg } from '../../engine/message';
import { notice, type Notice, type Notify } from '../../engine/notices';
import { settingControl, type Settings } from '../../engine/settings/table';
import type { InputFile } from '../../formats/input-file';
import type { ReadOptions } from '../../formats/read-options';
import type { Feed } from '../../formats/readers/gtfs/feed';
import { Schedule } from '../../reports/timetable/schedule';
import type { Timetable } from '../../reports/timetable/timetable';
import type { FileSource, Job } from '../job';
import { localZone, reportZone } from './report-zone';

const feedsOfSource = new WeakMap<FileSource, Feed[]>();
/** Several drives may share a feed, which is then read once. */
const timetables = new WeakMap<Feed, { timetable: Promise<Timetable>; untold: Notice[] }>();

async function feedsIn(source: FileSource): Promise<Feed[]> {
  const [{ unpack }, { findFeeds }] = await Promise.all([
    import('../../formats/containers/unpack'),
    import('../../formats/readers/gtfs/feed'),
  ]);
  const feeds = feedsOfSource.get(source) ?? findFeeds(unpack(source.files));
  feedsOfSource.set(source, feeds);
  return feeds;
}

function sameFiles(a: InputFile[], b: InputFile[]): boolean {
  return (
    a.length === b.length && a.every(({ name, bytes }, i) => name === b[i].name && bytes.length === b[i].bytes.length)
  );
}

/**
 * A whole feed that is given as both the route and the stops is the timetable. Pseudoranges have no fixes to assign
 * before they are matched, so for them a timetable is a route and stops.
 */
export async function withTimetable(job: Job, settings: Settings): Promise<Job> {
  const { gtfs, route, stops, roads } = job;
  if (gtfs && !job.track)
    return { ...job, gtfs: undefined, route: route ?? (roads ? undefined : gtfs), stops: stops ?? gtfs };
  if (gtfs || !job.track || route?.kind !== 'files' || stops?.kind !== 'files' || !sameFiles(route.files, stops.files))
    return job;
  const { isWholeFeed } = await import('../../formats/readers/gtfs/feed');
  const feeds = await feedsIn(stops);
  if (feeds.length !== 1 || !isWholeFeed(feeds[0])) return job;
  const read = { ...job.read, gtfs: job.read?.stops };
  return { ...job, gtfs: stops, stops: undefined, route: settings.roadIdField ? route : undefined, read };
}

/** Without `notify`, what there is to tell is kept for the first caller that has one. */
export async function loadTimetable(source: FileSource, options: ReadOptions, notify?: Notify): Promise<Timetable> {
  const feeds = await feedsIn(source);
  const [{ name }] = source.files;
  const file = source.files.length > 1 ? name.replace(/[/\\][^/\\]*$/, '') : name;
  if (feeds.length === 0) {
    const remedy = msg`Give the agency’s zip, or a folder with its stops.txt, trips.txt and stop_times.txt.`;
    throw new OmmgpsError('unknown-format', msg`This is not a GTFS feed.`, remedy, { file });
  }
  if (feeds.length > 1)
    throw new OmmgpsError('ambiguous', msg`There are ${feeds.length} GTFS feeds.`, msg`Give one of them.`, { file });
  const { readTimetable } = await import('../../formats/readers/gtfs/timetable');
  const untold: Notice[] = [];
  const read = timetables.get(feeds[0]) ?? {
    timetable: readTimetable(feeds[0], file, options, (told) => untold.push(told)),
    untold,
  };
  timetables.set(feeds[0], read);
  const timetable = await read.timetable;
  if (notify) for (const told of read.untold.splice(0)) notify(told);
  return timetable;
}

/** A timetable's times are in its agency's zone, whatever the zone of the reports. */
export async function scheduleOf(timetable: Timetable, settings: Settings, notify: Notify): Promise<Schedule> {
  const place = { file: timetable.name };
  if (timetable.calendars.size === 0)
    notify(
      notice('assumption', 'no-calendar', msg`The feed has no calendar, so every trip was taken to run daily.`, place),
    );
  const own = await localZone(timetable.zoneName);
  if (own) return new Schedule(timetable, own);
  const { lonDeg, latDeg } = timetable.patterns[0].stops[0];
  const zone = await reportZone(settings.reportZone, { names: [], place: [lonDeg, latDeg] });
  const text = msg`The feed names no known time zone, so its times were taken to be in ${zone.name}. If that is wrong, set ${labelled(settingControl('reportZone'))}.`;
  notify(notice('assumption', 'timetable-zone', text, place));
  return new Schedule(timetable, zone);
}
