import { OmmgpsError } from '../../../engine/errors';
import type { LonLatDeg } from '../../../engine/features';
import { groupBy } from '../../../engine/group-by';
import { countOf, listed, msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import type { Frequency, Pattern, ScheduledTrip, StopPlace, Timetable } from '../../../reports/timetable/timetable';
import type { InputFile } from '../../input-file';
import type { ReadOptions } from '../../read-options';
import type { Table } from '../../table/table';
import { calendarsOf, parseServiceTime } from './calendars';
import { TIMETABLE_FILES, type Feed } from './feed';
import { numbersOf, tablePieces, textsOf } from './feed-table';
import { StopTimeRows } from './stop-times';

type Row = Record<string, string | undefined>;

function rowsOf(tables: Table[]): Row[] {
  return tables.flatMap(({ names, columns, rowCount }) =>
    Array.from({ length: rowCount }, (_, row) =>
      Object.fromEntries(names.map((name, c) => [name, columns[c][row]?.toString()])),
    ),
  );
}

function stopsOf(table: Table): StopPlace[] {
  const [lonDeg, latDeg] = [numbersOf(table, 'stop_lon'), numbersOf(table, 'stop_lat')];
  const [id, name] = [textsOf(table, 'stop_id'), textsOf(table, 'stop_name')];
  return Array.from(lonDeg, (_, row) => ({
    id: id(row),
    name: name(row) || null,
    lonDeg: lonDeg[row],
    latDeg: latDeg[row],
  })).filter((stop) => isPlace(stop.lonDeg, stop.latDeg));
}

function isPlace(lonDeg: number, latDeg: number): boolean {
  return Math.abs(lonDeg) <= 180 && Math.abs(latDeg) <= 90 && (lonDeg !== 0 || latDeg !== 0);
}

async function shapesOf(tables: AsyncIterable<Table>): Promise<Map<string, LonLatDeg>> {
  const vertices = new Map<string, number[][]>();
  for await (const table of tables) {
    const id = textsOf(table, 'shape_id');
    const [lonDeg, latDeg, sequence] = ['lon', 'lat', 'sequence'].map((name) => numbersOf(table, `shape_pt_${name}`));
    for (let row = 0; row < table.rowCount; row++) {
      if (!vertices.has(id(row))) vertices.set(id(row), []);
      if (isPlace(lonDeg[row], latDeg[row])) vertices.get(id(row))?.push([sequence[row], lonDeg[row], latDeg[row]]);
    }
  }
  const inOrder = (list: number[][]): LonLatDeg =>
    Float64Array.from(list.sort((a, b) => a[0] - b[0]).flatMap((vertex) => vertex.slice(1)));
  return new Map([...vertices].filter(([, list]) => list.length > 1).map(([id, list]) => [id, inOrder(list)]));
}

function frequencyOf(row: Row): Frequency[] {
  const [startS, endS] = [parseServiceTime(row.start_time ?? ''), parseServiceTime(row.end_time ?? '')];
  const headwayS = Number(row.headway_secs);
  return headwayS >= 1 && endS > startS ? [{ startS, endS, headwayS, exactTimes: Number(row.exact_times) === 1 }] : [];
}

function patternOf(id: string, trip: Row, route: Row | undefined, stops: StopPlace[], shape?: LonLatDeg): Pattern {
  const [routeId, directionId] = [trip.route_id ?? '', trip.direction_id?.replace(/\.0$/, '') ?? null];
  const properties = {
    shape_id: trip.shape_id ?? id,
    route_short_name: route?.route_short_name ?? null,
    route_long_name: route?.route_long_name ?? null,
    route_id: routeId,
    direction_id: directionId,
    trip_headsign: trip.trip_headsign ?? null,
  };
  return { id, routeId, directionId, stops, shapeId: trip.shape_id, shape, properties, trips: [] };
}

/** Reads a whole feed. `name` is for messages. */
export async function readTimetable(
  feed: Feed,
  name: string,
  options: ReadOptions,
  notify: Notify,
): Promise<Timetable> {
  const lacking = Object.entries(TIMETABLE_FILES).filter(([part]) => !feed[part as keyof Feed]);
  if (lacking.length > 0) {
    const problem = msg`The feed lacks ${listed(lacking.map(([, file]) => file))}, so it holds no timetable.`;
    throw new OmmgpsError(
      'missing-input',
      problem,
      msg`Give the whole feed, as a zip or a folder, with the columns that GTFS requires.`,
      { file: name },
    );
  }
  async function* pieces(file?: InputFile): AsyncGenerator<Table> {
    if (file) yield* tablePieces(file, options, notify);
  }
  async function tables(file?: InputFile): Promise<Table[]> {
    const all: Table[] = [];
    for await (const table of pieces(file)) all.push(table);
    return all;
  }

  const stopTimes = new StopTimeRows((await tables(feed.stops)).flatMap(stopsOf));
  for await (const table of pieces(feed.stopTimes)) stopTimes.add(table);
  const shapes = await shapesOf(pieces(feed.shapes));
  const routes = new Map(rowsOf(await tables(feed.routes)).map((row) => [row.route_id, row]));
  const frequencies = groupBy(rowsOf(await tables(feed.frequencies)), (row) => row.trip_id);

  const patterns = new Map<string, Pattern>();
  const trips = new Map<string, ScheduledTrip>();
  for (const row of rowsOf(await tables(feed.trips))) {
    const { trip_id: id = '', service_id: serviceId = '', block_id: blockId, shape_id: shapeId = '' } = row;
    const { stops, ...calls } = stopTimes.take(id);
    if (stops.length < 2) continue;
    const key = [row.route_id, row.direction_id, shapeId, ...stops.map((stop) => stop.id)].join('\n');
    const pattern =
      patterns.get(key) ??
      patternOf(`${row.route_id}:${patterns.size + 1}`, row, routes.get(row.route_id), stops, shapes.get(shapeId));
    const trip = {
      id,
      pattern,
      serviceId,
      blockId,
      ...calls,
      frequencies: (frequencies.get(id) ?? []).flatMap(frequencyOf),
    };
    pattern.trips.push(trip);
    patterns.set(key, pattern);
    trips.set(id, trip);
  }
  if (trips.size === 0) {
    const remedy = msg`Check that trips.txt, stop_times.txt and stops.txt are of the same feed.`;
    throw new OmmgpsError('empty-input', msg`The feed has no trip with two stops.`, remedy, { file: name });
  }
  if (stopTimes.unplacedCount > 0) {
    const text = msg`Left out of the timetable, since stops.txt gives their stops no position: ${countOf(stopTimes.unplacedCount, 'call')}.`;
    notify(notice('warning', 'stops-skipped', text, { file: name }));
  }
  return {
    name,
    zoneName: rowsOf(await tables(feed.agency)).at(0)?.agency_timezone,
    patterns: [...patterns.values()],
    trips,
    calendars: calendarsOf(await tables(feed.calendar), await tables(feed.calendarDates)),
  };
}
