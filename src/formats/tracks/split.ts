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

/** Puts each series in time order and cuts it at gaps longer than `gapMs`. Every row ends in exactly one run. */
export function splitIntoRuns(
  series: Series,
  timeMs: Float64Array,
  lonDeg: Float64Array,
  gapMs: number,
): { runs: TripRows[]; counts: TimeCounts } {
  const members = series.keys.map((): number[] => []);
  series.ofRow.forEach((index, row) => members[index].push(row));
  const counts = { noTime: 0, outOfOrder: 0, repeatedTime: 0 };
  const fixCount = (rows: number[]): number =>
    rows.reduce((count, row) => count + (Number.isNaN(lonDeg[row]) ? 0 : 1), 0);

  const runs = members.flatMap((rows, index): TripRows[] => {
    const timed = rows.filter((row) => !Number.isNaN(timeMs[row]));
    counts.noTime += rows.length - timed.length;
    // Times on a few of the fixes say less than the order of the rows does.
    if (timed.length === 0 || fixCount(timed) < fixCount(rows) / 2) return [{ series: index, rows, timed: false }];

    sortByTime(timed, timeMs, counts);
    const cut: TripRows[] = [];
    timed.forEach((row, i) => {
      if (i === 0 || timeMs[row] - timeMs[timed[i - 1]] > gapMs) cut.push({ series: index, rows: [], timed: true });
      cut[cut.length - 1].rows.push(row);
    });
    // So does one time on all of them, such as a date alone.
    for (const run of cut) {
      const [first] = run.rows;
      run.timed =
        run.rows.some((row) => timeMs[row] !== timeMs[first]) || new Set(run.rows.map((row) => lonDeg[row])).size <= 2;
    }
    if (timed.length < rows.length) addUntimed(cut, rows, timeMs);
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
