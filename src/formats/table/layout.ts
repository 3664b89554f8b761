import type { Cell } from '../../engine/features';
import { isBlank } from './table';

/** Where a table sits among title rows. */
export interface Layout {
  /** Empty for a table without a header. */
  header: string[];
  /** The header's own row, by which repeats further down are known. */
  headerRow?: number;
  firstDataRow: number;
}

const VALUE =
  /^\s*(?:'|=")?(?:[NSEW] ?)?[-+−(]?[.,]?\d(?![\da-z]*_)|^\s*(?:multi)?(?:point|linestring)\s*z?m?\s*\(|^\D{3,16}\d\d?\D{1,6}\d{2,4}\b/i;
const NAME_WITH_OFFSET = /^\p{L}\D*([[(]|UTC|GMT) ?[-+−] ?\d\d?:?\d*[\])]?\s*$/u;
const UNIT =
  /^\s*([[(].*[\])]|-|°|%|s|ms|sec|m|km|mi|ft|deg|degrees?(_\w+)?|m\/s|km\/h|mph|kn|knots|utc|seconds|met(er|re)s)\s*$/i;

/** A number, time or geometry, as opposed to a name. */
export const isValue = (cell: Cell): boolean =>
  typeof cell === 'number' || (cell !== null && VALUE.test(cell) && !NAME_WITH_OFFSET.test(cell));
const filled = (row: Cell[]): Cell[] => row.filter((cell) => cell !== null && String(cell).trim() !== '');

/** The column count that most rows with a value reach. */
function usualWidth(rows: Cell[][]): number {
  const widths = rows
    .filter((row) => row.some(isValue))
    .map((row) => filled(row).length)
    .sort((a, b) => a - b);
  return widths[Math.floor(widths.length * 0.6)] ?? Math.max(0, ...rows.map((row) => filled(row).length));
}

/** Finds the header among a table's first rows: a wide row of names, above the values. */
export function findLayout(rows: Cell[][]): Layout {
  const width = usualWidth(rows);
  const isWide = (row: Cell[]): boolean => filled(row).length >= Math.max(Math.min(2, width), 0.6 * width, 1);
  const isNames = (row: Cell[]): boolean =>
    isWide(row) && row.filter(isValue).length <= 0.2 * filled(row).length && !row.every(isBlank);
  const isUnits = (row: Cell[]): boolean =>
    filled(row).filter((cell) => UNIT.test(String(cell))).length > filled(row).length / 2;

  // A title such as "Exported,2024-03-01" has a value too, but not in the columns where the rows below have theirs.
  const valueColumns = (rows.findLast((row) => isWide(row) && row.some(isValue)) ?? []).flatMap((cell, c) =>
    isValue(cell) ? [c] : [],
  );
  const namesValues = (row: Cell[]): boolean => valueColumns.every((c) => !isValue(row[c] ?? null));
  const isData = (row: Cell[]): boolean =>
    isWide(row) && valueColumns.filter((c) => isValue(row[c] ?? null)).length > 0.6 * valueColumns.length;
  const firstData = rows.findIndex(isData);

  let widest: number | undefined;
  const isAsWideAsData = (row: Cell[]): boolean =>
    filled(row).length === (widest ??= Math.max(...rows.filter(isData).map(({ length }) => length)));
  let headerRow = -1;
  const above = firstData < 0 ? rows.slice(0, 10) : rows.slice(0, firstData);
  above.forEach((row, r) => {
    if (!isNames(row) || !namesValues(row) || (headerRow >= 0 && isUnits(row))) return;
    const lead = headerRow < 0 ? 1 : filled(row).length - filled(rows[headerRow]).length;
    // A title may have more cells than the table has columns.
    if (lead > 0 || (firstData >= 0 && (lead === 0 || isAsWideAsData(row)))) headerRow = r;
  });
  if (headerRow < 0) {
    const first = rows.findIndex((row) => isData(row) || isValue(row[0] ?? null));
    return { header: [], firstDataRow: Math.max(first, 0) };
  }

  const header = rows[headerRow].map((cell) =>
    String(cell ?? '')
      .replace(/\s+/g, ' ')
      .trim(),
  );
  if (header[0]) header[0] = header[0].replace(/^[#%]\s*(?=\S)/, '');
  // R numbers its rows in a column that has no heading, not even an empty one.
  const below = rows.slice(headerRow + 1);
  const numbersRows = (row: Cell[], r: number): boolean =>
    row.length === header.length + 1 && row[0] === String(r + 1) && row.at(-1) !== '';
  if (below.length > 1 && below.every(numbersRows) && !/^(id|index|no|nr|n|row|#)$/i.test(header[0]))
    header.unshift('');
  const next = rows[headerRow + 1];
  // Database consoles rule a line under the header.
  if (next && /^[-=+:| ]*--[-=+:| ]*$/.test(next.join('')) && next.every((cell) => cell !== '-'))
    return { header, headerRow, firstDataRow: headerRow + 2 };
  if (!next || next.some(isValue) || !isUnits(next)) return { header, headerRow, firstDataRow: headerRow + 1 };
  const unitOf = (c: number): string => String(next[c] ?? '').replace(/^[\s[(-]+|[\s\])]+$/g, '');
  return {
    header: header.map((name, c) => (unitOf(c) ? `${name} [${unitOf(c)}]` : name)),
    headerRow,
    firstDataRow: headerRow + 2,
  };
}
