import type { InputFile } from '../../input-file';
import { peekText } from '../../text/decode';

/** The columns that tell each of a feed's files from the others. */
const COLUMNS_OF_PART = {
  shapes: ['shape_id', 'shape_pt_lat', 'shape_pt_lon'],
  stops: ['stop_id', 'stop_lat', 'stop_lon'],
  stopTimes: ['trip_id', 'stop_id', 'stop_sequence'],
  trips: ['route_id', 'service_id', 'trip_id'],
  routes: ['route_id', 'route_type'],
  agency: ['agency_timezone'],
  calendar: ['service_id', 'monday', 'start_date'],
  calendarDates: ['service_id', 'date', 'exception_type'],
  frequencies: ['trip_id', 'start_time', 'headway_secs'],
};
type Part = keyof typeof COLUMNS_OF_PART;

export type Feed = Partial<Record<Part, InputFile>> & { files: InputFile[] };

/** The least that makes a timetable. */
export const TIMETABLE_FILES = { stops: 'stops.txt', trips: 'trips.txt', stopTimes: 'stop_times.txt' };

export function isWholeFeed(feed: Feed): boolean {
  return Object.keys(TIMETABLE_FILES).every((part) => part in feed) && Boolean(feed.calendar ?? feed.calendarDates);
}

function partOf(file: InputFile): Part | undefined {
  const head = peekText(file.bytes, 2048).toLowerCase();
  if (/^\s*[{[<]/.test(head)) return undefined;
  // A spreadsheet's user may have retyped shape_id as Shape ID.
  const hasColumn = (name: string): boolean => new RegExp(`\\b${name.replaceAll('_', '[ _-]')}\\b`).test(head);
  return (Object.keys(COLUMNS_OF_PART) as Part[]).find((part) => COLUMNS_OF_PART[part].every(hasColumn));
}

/** The feeds among the files, one a folder. A feed owns every .txt file of its folder. */
export function findFeeds(files: InputFile[]): Feed[] {
  const folderOf = (file: InputFile): string => file.name.replace(/[^/\\]*$/, '');
  const feeds: (Feed & { folder: string })[] = [];
  for (const file of files) {
    const part = partOf(file);
    if (!part) continue;
    const feed = feeds.find((one) => one.folder === folderOf(file) && !one[part]);
    if (feed) Object.assign(feed, { [part]: file }).files.push(file);
    else feeds.push({ folder: folderOf(file), [part]: file, files: [file] });
  }
  for (const feed of feeds.filter((one) => one.files.length > 1)) {
    feed.files.push(...files.filter((file) => folderOf(file) === feed.folder && /\.txt$/i.test(file.name)));
  }
  // A lone table with route or trip columns is a layer exported from a feed, with geometry of its own.
  return feeds.filter((feed) => feed.shapes ?? feed.stops ?? feed.files.length > 1);
}
