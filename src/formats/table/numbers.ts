import { OmmgpsError } from '../../engine/errors';
import type { Cell } from '../../engine/features';
import { msg } from '../../engine/message';
import { readControl } from '../read-options';
import { sampleCells, type Table } from './table';

export type DecimalMark = 'point' | 'comma';

/** A number and perhaps a unit. Spreadsheets put ' or =" before a cell to keep it as text. */
const QUANTITY = /^(?:'|=")?([-+−–]?) ?([\d.,]+(?:[\s'’]\d{3}[\d.,]*)*)(e[-+]?\d+)?\s*([a-zµ°º%][a-z/.]{0,15})?"?$/i;
const GROUPED = { point: /^[1-9]\d{0,2}(,\d\d)*(,\d{3})+(\.\d*)?$/, comma: /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
/** A whole number, or one whose point cannot be grouping thousands. */
const USUAL_NUMBER = /^-?\d+(\.(\d\d?|\d{4,}))?$/;
const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => 10 ** power);

const codeOfMark = (mark: DecimalMark): number => (mark === 'point' ? 46 : 44);

/** Fast, and exact because 15 digits and their power of ten both fit a double. NaN for anything else. */
function plainNumber(text: string, markCode: number): number {
  const negative = text.charCodeAt(0) === 45;
  let value = 0;
  let digits = 0;
  let markAt = -1;
  for (let i = negative ? 1 : 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 48 && code <= 57) {
      value = value * 10 + (code - 48);
      digits++;
    } else if (code === markCode && markAt < 0) markAt = digits;
    else return NaN;
  }
  if (digits === 0 || digits > 15) return NaN;
  return (negative ? -value : value) / POWERS_OF_TEN[markAt < 0 ? 0 : digits - markAt];
}

/** Ledgers write (1.5) and 1.5- for -1.5, and East Asian keyboards type full-width digits. */
function withLeadingSign(cell: string): string {
  const text = /[\uff01-\uff5e]/.test(cell) ? cell.normalize('NFKC') : cell;
  return text.trim().replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2');
}

/** NaN when the cell is no number. A unit after the number is ignored: see `unitInCell`. */
export function parseNumber(cell: Cell, mark: DecimalMark = 'point'): number {
  if (typeof cell !== 'string') return cell ?? NaN;
  const plain = plainNumber(cell, codeOfMark(mark));
  if (!Number.isNaN(plain)) return plain;
  const found = QUANTITY.exec(withLeadingSign(cell));
  if (!found) return NaN;
  const [, sign, written, exponent = ''] = found;
  const digits = written.replace(/[\s'’]/g, '');
  const ungrouped = GROUPED[mark].test(digits) ? digits.replaceAll(mark === 'point' ? ',' : '.', '') : digits;
  const value = Number(ungrouped.replace(',', '.') + exponent);
  if (!Number.isFinite(value)) return NaN;
  return sign && sign !== '+' ? -value : value;
}

export function unitInCell(cell: Cell): string | undefined {
  return typeof cell === 'string' && cell.charCodeAt(cell.length - 1) > 57
    ? QUANTITY.exec(cell.trim())?.[4]
    : undefined;
}

/** The mark that a cell proves, or `either` for one such as 1,234. */
function markShown(cell: Cell): DecimalMark | 'either' | undefined {
  if (typeof cell === 'string' && USUAL_NUMBER.test(cell)) return cell.includes('.') ? 'point' : undefined;
  const digits =
    typeof cell === 'string' ? QUANTITY.exec(withLeadingSign(cell))?.[2].replace(/[\s'’]/g, '') : undefined;
  if (!digits || !/[.,]/.test(digits)) return undefined;
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) return 'either';
  if (GROUPED.point.test(digits) || /^\d*\.\d*$/.test(digits)) return 'point';
  return GROUPED.comma.test(digits) || /^\d*,\d*$/.test(digits) ? 'comma' : undefined;
}

/** The decimal mark that most of these cells prove, if any does. */
export function provenMark(cells: Cell[]): DecimalMark | undefined {
  const marks = cells.map(markShown);
  const lead = marks.filter((mark) => mark === 'comma').length - marks.filter((mark) => mark === 'point').length;
  if (lead > 0) return 'comma';
  return marks.includes('point') ? 'point' : undefined;
}

/** A column's own cells decide, then the rest of the table. Where nothing does, the user is asked. */
export function columnMark(table: Table, column: number): DecimalMark {
  const sample = sampleCells(table.columns[column]);
  // A logger that writes 98.470 m never groups its digits, and no spreadsheet has rewritten such a cell.
  const withUnit = sample.find((cell) => unitInCell(cell) !== undefined && String(cell).includes('.'));
  const mark = provenMark(sample) ?? (withUnit === undefined ? table.decimalMark : 'point');
  const unclear = mark ? undefined : sample.find((cell) => markShown(cell) === 'either' && String(cell).includes(','));
  if (unclear === undefined) return mark ?? 'point';
  throw new OmmgpsError(
    'ambiguous',
    msg`The comma in "${String(unclear)}" (column ${table.names[column]}) could mark decimals or thousands.`,
    msg`Set ${readControl('decimalMark')} to comma or point.`,
    { file: table.name, line: table.lines?.[table.columns[column].indexOf(unclear)] },
  );
}

/** Cells as numbers. `parseOther` reads the text that is more than a sign, digits and the mark. */
export function parseCells(
  cells: Cell[],
  mark: DecimalMark,
  parseOther: (text: string, mark: DecimalMark) => number,
): Float64Array {
  const values = new Float64Array(cells.length);
  const markCode = codeOfMark(mark);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (typeof cell !== 'string') values[row] = cell ?? NaN;
    else if (Number.isNaN((values[row] = plainNumber(cell, markCode)))) values[row] = parseOther(cell, mark);
  }
  return values;
}

/** A column as numbers, with NaN where a cell is none. */
export function numberColumn(table: Table, column: number): Float64Array {
  return parseCells(table.columns[column], columnMark(table, column), parseNumber);
}
