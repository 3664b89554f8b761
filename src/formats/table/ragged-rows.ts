import { OmmgpsError } from '../../engine/errors';
import type { Cell } from '../../engine/features';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { startsWithDigit, type Table } from './table';

const FOOTER =
  /^\s*((grand |sub)?totals?|sum|summe|gesamt\w*|totaal|totale|average|mean|count|end of \w+)\b|^\s*(`{3}|\(?\d+ (rows?|records)\b|[-=]{3,}\s*$)/i;
/** A note on the zone may stand below the table as well as above it. */
const NOTE = /^\W*(note:? )?(all times|times (are|in|shown)|time ?zone)\b/i;

export const isFooterText = (text: string): boolean => FOOTER.test(text) || NOTE.test(text);

/** A line that is a remark and not a row: one cell that starts with #. */
export function isRemark(cells: Cell[]): boolean {
  const first = cells[0];
  return (
    typeof first === 'string' &&
    first.startsWith('#') &&
    /^#\s/.test(first) &&
    cells.every((cell, c) => c === 0 || !cell)
  );
}

/** The rules that consoles draw, and the numbers of a report's pages. */
export function isRule(cells: Cell[]): boolean {
  const first = cells[0];
  if (typeof first !== 'string' || startsWithDigit(first) || !/^([-=+─-╿]{2}|\s*page \d)/i.test(first)) return false;
  return /^(?=.{4})([-=+\s─-╿]+|\s*page \d+( of \d+)?\s*)$/i.test(cells.join(''));
}

/** A total or a row count under a table. A real row has a time or a fine coordinate, whatever its first cell says. */
export function isFooter(cells: Cell[], above: Cell[]): boolean {
  const first = cells.findIndex((cell) => cell !== null);
  return (
    isFooterText(String(cells[first])) &&
    !isFooterText(String(above[first])) &&
    !cells.some((cell) => /\d:\d\d/.test(String(cell)) && cell !== cells[first])
  );
}

/** Cells beyond the header mean that a separator inside a value has pushed the rest of its row to the right. */
export function checkOverhang(table: Table, headerWidth: number, notify: Notify): void {
  const beyond = table.columns.slice(headerWidth);
  if (!table.hasHeader || beyond.length === 0) return;
  const rows = [...beyond[0].keys()].filter((row) => beyond.some((cells) => cells[row] !== null));
  if (rows.length === 0) return;
  const place = { file: table.name, line: table.lines?.[rows[0]] };
  const cells = table.columns.map((column) => String(column[rows[0]] ?? ''));
  const splitDecimals =
    !cells.some((cell) => /^\s*-?\d+[.,]\d+\s*$/.test(cell)) &&
    cells.some((cell, c) => /^\d{4,}$/.test(cell) && /^-?\d{1,3}$/.test(cells[c - 1]));
  if (rows.length > table.rowCount / 2 && splitDecimals) {
    const problem = msg`The rows have more cells than the header: commas seem to mark both decimals and cells.`;
    throw new OmmgpsError(
      'ambiguous',
      problem,
      msg`Export it with semicolons between cells, or with decimal points.`,
      place,
    );
  }
  const message = msg`Rows with more cells than the header, whose values may be in the wrong columns: ${rows.length}, the first on line ${place.line ?? ''}.`;
  notify(notice('warning', 'long-rows', message, { file: table.name }));
}

/** For text without a final line end: true when the last row stops short of where the rows above it all reach. */
export function endsMidRow({ columns, rowCount }: Table): boolean {
  const lengths = (columns.at(-1) ?? []).slice(-11).map((cell) => String(cell ?? '').length);
  const last = lengths.pop() ?? 0;
  return rowCount > 3 && lengths.every((length) => length > last && (last === 0 || length === lengths[0]));
}
