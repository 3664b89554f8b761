import type { Cell } from '../../engine/features';
import { distanceM } from '../../engine/geodesy/distance';
import { sampledQuantile } from '../table/statistics';
import type { Table } from '../table/table';
import type { Motion } from './measures';

const [GLANCE_ROWS, MOST_ROWS] = [500, 20_000];
/** A fast vehicle, and the scatter of two poor fixes. */
const [BRISK_MPS, SCATTER_M] = [35, 30];
const LEAST_ROWS_EACH = 4;

interface Steps {
  keyCount: number;
  typicalM: number;
  leapShare: number;
}

/** The steps from each row to the next that has the same key. */
function stepsBy(rows: number[], { timeMs, lonDeg, latDeg }: Motion, keyOf: (row: number) => Cell): Steps {
  const latest = new Map<Cell, number>();
  const lengthsM: number[] = [];
  let leaps = 0;
  for (const to of rows) {
    const from = latest.get(keyOf(to));
    latest.set(keyOf(to), to);
    if (from === undefined) continue;
    const lengthM = distanceM(lonDeg[from], latDeg[from], lonDeg[to], latDeg[to]);
    lengthsM.push(lengthM);
    if (lengthM > SCATTER_M + (BRISK_MPS * Math.abs(timeMs[to] - timeMs[from])) / 1000) leaps++;
  }
  return { keyCount: latest.size, typicalM: sampledQuantile(lengthsM, 0.5), leapShare: leaps / lengthsM.length };
}

/**
 * Where a track leaps to and fro, the column that tells its vehicles apart, whatever its name: of those that make the
 * leaps go away, the one with the fewest values. Stops and road names do so too, but are many more.
 */
export function hiddenVehicleColumn(
  table: Table,
  motion: Motion,
  seriesOfRow: Int32Array,
  taken: number[],
): number | undefined {
  const rows: number[] = [];
  for (const run of motion.runs)
    for (let i = 0; run.timed && i < run.rows.length && rows.length < MOST_ROWS; i++)
      if (!Number.isNaN(motion.lonDeg[run.rows[i]])) rows.push(run.rows[i]);
  const asOne = stepsBy(rows.slice(-GLANCE_ROWS), motion, (row) => seriesOfRow[row]);
  if (!(asOne.leapShare > 0.5)) return undefined;
  return table.columns
    .flatMap((cells, column) =>
      taken.includes(column) ? [] : { column, ...stepsBy(rows, motion, (row) => cells[row]) },
    )
    .filter(
      ({ keyCount, typicalM, leapShare }) =>
        keyCount * LEAST_ROWS_EACH <= rows.length && typicalM < 0.6 * asOne.typicalM && leapShare < 0.05,
    )
    .sort((a, b) => a.keyCount - b.keyCount)
    .at(0)?.column;
}
