import type { RowCounts } from '../recognition';
import type { Series } from './series';

/** The rows of one trip, in time order, and then those without a time. */
export interface TripRows {
  series: number;
  rows: number[];
  /** False when the trip is matched in row order. */
  timed: boolean;
}

type TimeCounts = Pick<RowCounts, 'noTime' | 'outOfOrder' | 'repeatedTime'>;

/** Sorts rows by time, in place, and counts those out of order and those that repeat a time. */
export function sortByTime(rows: number[], timeMs: Float64Array, counts: TimeCounts): void {
  let [rises, falls] = [0, 0];
  for (let i = 1; i < rows.length; i++) {
    if (timeMs[rows[i]] > timeMs[rows[i - 1]]) rises++;
    else if (timeMs[rows[i]] < timeMs[rows[i - 1]]) falls++;
  }
  // In a file with the newest row first, rows that share a time are backwards too.
  if (falls > rises) rows.reverse();
  if (falls > 0) rows.sort((a, b) => timeMs[a] - timeMs[b]);
  counts.outOfOrder += falls;
  for (let i = 1; i < rows.length; i++) if (timeMs[rows[i]] === timeMs[rows[i - 1]]) counts.repeatedTime++;
}

/** A row without a time goes to the trip of the row above it. */
function addUntimed(runs: TripRows[], members: number[], timeMs: Float64Array): void {
  const runOfRow = new Map(runs.flatMap((run) => run.rows.map((row): [number, TripRows] => [row, run])));
  let run = runOfRow.get(members.find((row) => !Number.isNaN(timeMs[row])) ?? -1) ?? runs[0];
  for (const row of members) {
    run = runOfRow.get(row) ?? run;
    if (Number.isNaN(timeMs[row])) run.rows.push(row);
  }
}

function rowsOfSeries(seriesOfRow: Int32Array, seriesCount: number): number[][] {
  const members = Array.from({ length: seriesCount }, (): number[] => []);
  for (let row = 0; row < seriesOfRow.length; row++) members[seriesOfRow[row]].push(row);
  return members;
}

function rowsWithValue(rows: number[], values: Float64Array): number[] {
  const found = rows.slice();
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (!Number.isNaN(values[rows[i]])) found[count++] = rows[i];
  found.length = count;
  return found;
}

function cutAtGaps(rows: number[], timeMs: Float64Array, gapMs: number): number[][] {
  const pieces: number[][] = [];
  for (let first = 0, end = 1; first < rows.length; first = end++) {
    while (end < rows.length && !(timeMs[rows[end]] - timeMs[rows[end - 1]] > gapMs)) end++;
    pieces.push(rows.slice(first, end));
  }
  return pieces;
}

/** Puts each series in time order and cuts it at gaps longer than `gapMs`. Every row ends in exactly one run. */
export function splitIntoRuns(
  series: Series,
  timeMs: Float64Array,
  lonDeg: Float64Array,
  gapMs: number,
): { runs: TripRows[]; counts: TimeCounts } {
  const counts = { noTime: 0, outOfOrder: 0, repeatedTime: 0 };
  const fixCount = (rows: number[]): number => rowsWithValue(rows, lonDeg).length;

  const runs = rowsOfSeries(series.ofRow, series.keys.length).flatMap((rows, index): TripRows[] => {
    const timed = rowsWithValue(rows, timeMs);
    const hasUntimed = timed.length < rows.length;
    counts.noTime += rows.length - timed.length;
    // Times on a few of the fixes say less than the order of the rows does.
    if (timed.length === 0 || (hasUntimed && fixCount(timed) < fixCount(rows) / 2))
      return [{ series: index, rows, timed: false }];

    sortByTime(timed, timeMs, counts);
    const cut = cutAtGaps(timed, timeMs, gapMs).map((piece) => ({
      series: index,
      rows: piece,
      // So does one time on all of them, such as a date alone.
      timed: timeMs[piece[0]] !== timeMs[piece[piece.length - 1]] || new Set(piece.map((row) => lonDeg[row])).size <= 2,
    }));
    if (hasUntimed) addUntimed(cut, rows, timeMs);
    for (const run of cut) if (!run.timed) run.rows.sort((a, b) => a - b);
    return cut;
  });
  return { runs, counts };
}

/** Spreads rows that share a whole minute evenly over it, in place. False when no rows share one. */
export function spreadOverMinutes(rows: number[], timeMs: Float64Array): boolean {
  const groups: number[][] = [];
  rows.forEach((row, i) =>
    i > 0 && timeMs[row] === timeMs[rows[i - 1]] ? groups[groups.length - 1].push(row) : groups.push([row]),
  );
  groups.forEach((group, g) => {
    // The first and last minutes are only partly recorded, so they take the pace of their neighbours.
    const neighbour = g === 0 ? groups[1] : g === groups.length - 1 ? groups[g - 1] : undefined;
    const places = Math.max(group.length, neighbour?.length ?? 0);
    const first = g === 0 ? places - group.length : 0;
    if (groups.length < rows.length)
      group.forEach((row, i) => (timeMs[row] += Math.round((60_000 * (first + i)) / places)));
  });
  return groups.length < rows.length;
}
