import type { Trip } from '../../engine/trip';
import { spanOf, timesOf } from '../../engine/trip-span';
import { numberColumn } from '../table/numbers';
import type { Table } from '../table/table';
import { VOCABULARY } from '../table/vocabulary';
import type { Times } from '../time/read-times';
import { findSeries, joinKey, type Series } from '../tracks/series';

const GLANCE_ROWS = 20_000;
const LEAST_ROWS_EACH = 4;

/** The vehicles of a log whose total leaps up and down: the fewest groups within each of which it only rises. */
export function fleetOfLog(table: Table, odometer: number, { timeMs, columns }: Times): Series | undefined {
  const totals = numberColumn(table, odometer);
  const rows = [...timeMs.subarray(0, GLANCE_ROWS).keys()]
    .filter((row) => !Number.isNaN(timeMs[row] + totals[row]))
    .sort((a, b) => timeMs[a] - timeMs[b]);
  const groupedBy = (column?: number): { groups: number; fallShare: number } => {
    const latest = new Map<unknown, number>();
    let falls = 0;
    for (const row of rows) {
      const key = column === undefined ? '' : table.columns[column][row];
      if (totals[row] < (latest.get(key) ?? -Infinity)) falls++;
      latest.set(key, totals[row]);
    }
    return { groups: latest.size, fallShare: falls / rows.length };
  };
  if (!(groupedBy().fallShare > 0.05)) return undefined;
  // Speeds and increments fall too, and grouping them by a column that follows their size would seem to mend that.
  const rises = (column: number): boolean => {
    const own = rows.filter((row) => table.columns[column][row] === table.columns[column][rows[0]]);
    return new Set(own.map((row) => totals[row])).size >= 3;
  };
  const [best] = table.names
    .flatMap((name, column) =>
      column === odometer || Object.values(columns).includes(column) ? [] : { name, column, ...groupedBy(column) },
    )
    .filter(
      ({ groups, fallShare, column }) => groups * LEAST_ROWS_EACH <= rows.length && fallShare < 0.005 && rises(column),
    )
    .sort((a, b) => a.groups - b.groups);
  return best && findSeries(table, { columns: { vehicle: best.name, trip: '' } });
}

/** The column of a log that holds the ids of the trips' vehicles, whatever either file calls them. */
export function columnOfTrips(log: Table, trips: Trip[], named: number | undefined): number | undefined {
  const spans = trips.flatMap((trip) => spanOf(timesOf(trip)) ?? []).sort((a, b) => a.startMs - b.startMs);
  const isFleet = spans.some((span, i) => span.startMs < spans[i - 1]?.endMs);
  if (!isFleet && named === undefined) return undefined;
  const known = new Set(
    trips.flatMap(({ id, attributes }) => {
      const columns = attributes?.columns ?? [];
      const steady = columns.filter((cells) => cells[0] === cells.at(-1) && cells[0] === cells[cells.length >> 1]);
      return [id, ...steady.map(([cell]) => cell)].map(joinKey);
    }),
  );
  const knownCount = (column: number): number => {
    const ids = [...new Set(log.columns[column].slice(0, GLANCE_ROWS))].map(joinKey).filter(Boolean);
    // One digit may be a gear, or whether a door is open. A reading may equal an id by chance.
    const found = ids.filter((id) => known.has(id) && (column === named || id.length > 1)).length;
    return column === named || (found >= ids.length / 2 && found >= Math.min(2, trips.length)) ? found : 0;
  };
  if (named !== undefined && knownCount(named) > 0) return named;
  const counts = log.names.map((_, column) => knownCount(column));
  return Math.max(...counts) > 1 ? counts.indexOf(Math.max(...counts)) : named;
}

/**
 * Finds where the trips have a log's vehicle ids: in whichever column holds the most of them, or else in the trips' own
 * names. Undefined when nothing holds any.
 */
export function vehicleFinder(trips: Trip[], ids: string[]): ((trip: Trip) => string) | undefined {
  if (ids.length === 0) return undefined;
  const known = new Set(ids);
  const inColumn =
    (name: string) =>
    ({ attributes }: Trip): string => {
      const cells = attributes?.columns[attributes.names.indexOf(name)] ?? [];
      const first = cells.find((cell) => cell !== null) ?? null;
      return cells.every((cell) => cell === null || cell === first) ? joinKey(first) : '';
    };
  const inName = ({ id }: Trip): string => joinKey(id.replace(/#\d+$/, ''));
  const names = [...new Set(trips.flatMap(({ attributes }) => attributes?.names ?? []))];
  const ofVehicles = names.filter((name) => VOCABULARY.vehicle.sure.test(name.toLowerCase().replace(/[^\p{L}]/gu, '')));
  // One id alone, such as 1, could be in any column by chance.
  const finders = [...ofVehicles.map(inColumn), ...(ids.length > 1 ? [...names.map(inColumn), inName] : [])];
  return finders
    .map((find) => ({ find, found: new Set(trips.map(find).filter((vehicle) => known.has(vehicle))).size }))
    .filter(({ found }) => found > 0)
    .sort((a, b) => b.found - a.found)
    .at(0)?.find;
}
