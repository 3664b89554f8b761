import { OmmgpsError } from '../../../engine/errors';
import type { Cell, Properties } from '../../../engine/features';
import { groupRows } from '../../../engine/group-by';
import { msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import type { InputFile } from '../../input-file';
import type { ReadOptions } from '../../read-options';
import { rowProperties, type Table } from '../../table/table';
import type { Feed } from './feed';
import { numbersOf, openTable } from './feed-table';
import { emptyFeature, type SourceLayer, type Wanted } from '../../features/source-layer';

/** A large city's timetable would take a minute and a gigabyte to read. */
const LARGEST_TIMETABLE_BYTES = 64 * 2 ** 20;
const LIST_SEPARATOR = '; ';

export async function gtfsLayer(
  feed: Feed,
  wanted: Wanted,
  options: ReadOptions,
  notify: Notify,
): Promise<SourceLayer> {
  const open = (file: InputFile): Promise<Table> => openTable(file, options, notify);
  const main = wanted === 'lines' ? feed.shapes : feed.stops;
  if (!main) {
    const [problem, remedy] =
      wanted === 'lines'
        ? [
            msg`The GTFS files include no shapes.txt, so they hold no lines.`,
            msg`Give shapes.txt too, or a road layer instead.`,
          ]
        : [msg`The GTFS files include no stops.txt.`, msg`Give stops.txt too.`];
    throw new OmmgpsError('missing-input', problem, remedy, { file: feed.files[0].name });
  }
  const [table, trips] = [await open(main), feed.trips && (await open(feed.trips))];
  if (wanted === 'lines') return shapesLayer(table, trips, feed.routes && (await open(feed.routes)));

  if (!trips || !feed.stopTimes) return stopsLayer(table);
  if (feed.stopTimes.bytes.length <= LARGEST_TIMETABLE_BYTES) {
    return stopsLayer(table, shapesAtStops(await open(feed.stopTimes), trips));
  }
  const text = msg`The timetable is too large to read, so stops are tied to trips by their position alone.`;
  notify(notice('info', 'timetable-skipped', text, { file: feed.stopTimes.name }));
  return stopsLayer(table);
}

function cellsOf(table: Table | undefined, name: string): Cell[] {
  return table?.columns[table.names.indexOf(name)] ?? [];
}

function rowsBy(cells: Cell[]): Map<Cell, number[]> {
  return groupRows(cells.length, (row) => cells[row]);
}

function listOf(cells: Iterable<Cell | undefined>): string | null {
  return [...new Set(cells)].filter((cell) => cell != null).join(LIST_SEPARATOR) || null;
}

function shapesLayer(shapes: Table, trips?: Table, routes?: Table): SourceLayer {
  const [lonDeg, latDeg, sequence] = ['lon', 'lat', 'sequence'].map((name) => numbersOf(shapes, `shape_pt_${name}`));
  const tripsOfShape = rowsBy(cellsOf(trips, 'shape_id'));
  const rowsOfRoute = rowsBy(cellsOf(routes, 'route_id'));

  const features = [...rowsBy(cellsOf(shapes, 'shape_id'))].map(([shapeId, rows]) => {
    const tripRows = tripsOfShape.get(shapeId) ?? [];
    const routeRows = tripRows.flatMap((row) => rowsOfRoute.get(cellsOf(trips, 'route_id')[row]) ?? []);
    const properties: Properties = { shape_id: shapeId };
    for (const name of routes ? ['route_short_name', 'route_long_name'] : []) {
      properties[name] = listOf(routeRows.map((row) => cellsOf(routes, name)[row]));
    }
    for (const name of trips ? ['route_id', 'direction_id', 'trip_headsign'] : []) {
      properties[name] = listOf(tripRows.map((row) => cellsOf(trips, name)[row]));
    }
    rows.sort((a, b) => sequence[a] - sequence[b]);
    return {
      ...emptyFeature(properties),
      lines: [Float64Array.from(rows.flatMap((row) => [lonDeg[row], latDeg[row]]))],
    };
  });
  return { name: shapes.name, crs: 4326, features };
}

/** For each stop, the shapes of the trips that call there. */
function shapesAtStops(stopTimes: Table, trips: Table): Map<Cell, string | null> {
  const shapeIds = cellsOf(trips, 'shape_id');
  const shapeOfTrip = new Map(cellsOf(trips, 'trip_id').map((tripId, row) => [tripId, shapeIds[row]]));
  const tripIds = cellsOf(stopTimes, 'trip_id');
  const calls = [...rowsBy(cellsOf(stopTimes, 'stop_id'))];
  return new Map(calls.map(([stopId, rows]) => [stopId, listOf(rows.map((row) => shapeOfTrip.get(tripIds[row])))]));
}

function stopsLayer(stops: Table, shapes?: Map<Cell, string | null>): SourceLayer {
  const [lonDeg, latDeg] = [numbersOf(stops, 'stop_lon'), numbersOf(stops, 'stop_lat')];
  const features = Array.from(lonDeg, (_, row) => {
    const properties = rowProperties(stops, row);
    if (shapes) properties.shape_id = shapes.get(properties.stop_id) ?? null;
    return { ...emptyFeature(properties), points: [lonDeg[row], latDeg[row]] };
  });
  // Other location types are stations, entrances and paths inside them, where no vehicle calls.
  return {
    name: stops.name,
    crs: 4326,
    features: features.filter(({ properties }) => !Number(properties.location_type)),
  };
}
