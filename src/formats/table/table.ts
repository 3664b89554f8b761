import { OmmgpsError } from '../../engine/errors';
import type { Cell, Properties } from '../../engine/features';
import { msg, type Message } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { LIMITS } from '../limits';

/** Rows by column. Cells from text stay text, exactly as written; an empty cell is null. */
export interface Table {
  /** The file's name, for messages. */
  name: string;
  format: string;
  /** Unique and never empty: `column_1` and so on where the file gives none. */
  names: string[];
  columns: Cell[][];
  rowCount: number;
  hasHeader: boolean;
  /** Each row's line in the file, from 1, where the format has lines. */
  lines?: ArrayLike<number>;
  /** The lines above the header, and below the rows. */
  title?: string[];
  /** The column that holds the name from the title of each row's block. */
  blockName?: string;
  /** True when the format's standard says metres and metres a second, which holds unless the fixes show otherwise. */
  isMetric?: boolean;
  /** Set by the user, or by the way most of the table's numbers are written. */
  decimalMark?: 'point' | 'comma';
}

export type Assume = (code: string, message: Message) => void;

/** Reports guesses about a table. */
export function assumer(table: Table, notify: Notify): Assume {
  return (code, message) => notify(notice('assumption', code, message, { file: table.name }));
}

export function rowProperties(table: Table, row: number): Properties {
  return Object.fromEntries(table.names.map((name, c) => [name, table.columns[c][row]]));
}

export function checkTableSize(rowCount: number, columnCount: number, file: string): void {
  if (columnCount <= LIMITS.tableColumns && rowCount * columnCount <= LIMITS.tableCells) return;
  const problem = msg`The table is beyond the limit of ${LIMITS.tableColumns} columns or ${LIMITS.tableCells} cells.`;
  throw new OmmgpsError('too-large', problem, msg`Leave out columns, or split the file.`, { file });
}

/** Up to `count` cells that are not empty, spread over the whole column. */
export function sampleCells(cells: Cell[], count = 200): (string | number)[] {
  const sample: (string | number)[] = [];
  const step = Math.max(1, Math.ceil(cells.length / count));
  for (let start = 0; start < cells.length; start += step) {
    const end = Math.min(start + step, cells.length);
    let row = start;
    while (row < end && isBlank(cells[row])) row++;
    const cell = row < end ? cells[row] : null;
    if (cell !== null) sample.push(cell);
  }
  return sample;
}

/** True for a column that numbers its rows one by one. */
export function countsRows(cells: Cell[]): boolean {
  const head = cells.slice(0, 100).map(Number);
  return head.filter((value, row) => Math.abs(value - head[row - 1]) === 1).length >= 0.9 * (head.length - 1);
}

const NO_VALUE = /^(|-+|\?|n\/?a|#n\/a|nan|nat|null|<null>|none|nil|\\n|undefined)$/i;

export const startsWithDigit = (text: string): boolean =>
  text.length > 0 && text.charCodeAt(0) >= 48 && text.charCodeAt(0) <= 57;

/** Empty, or one of the words that programs write for no value. */
export function isBlank(cell: Cell): boolean {
  if (typeof cell !== 'string') return cell === null;
  return !startsWithDigit(cell) && NO_VALUE.test(cell.trim());
}

/** Reports and merged cells give a vehicle or a date only on the first row of its group. Other columns stay as they are. */
export function filledDown(cells: Cell[]): Cell[] {
  const startsGroups = cells.every((cell, row) =>
    row === 0 ? cell !== null : cell === null || cells[row - 1] === null,
  );
  if (!startsGroups || cells.filter((cell) => cell !== null).length > cells.length / 3) return cells;
  let above: Cell = null;
  return cells.map((cell) => (above = cell ?? above));
}
