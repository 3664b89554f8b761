import type { Cell } from '../../engine/features';
import type { Column, FieldSpec } from '../../reports/layer';
import { ByteWriter } from './byte-writer';
import { MOST_NUMBER_BYTES, putAscii, putDecimal, putTime } from './number-bytes';
import { FIRST_MS, LAST_MS } from './values';

/** What a spreadsheet takes for the start of a formula, also after the blanks that some of them trim. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;
/** A signed number in any locale, or a dash that stands for no value: neither can call a function. */
const HARMLESS = /^ *[+-](?:[\d.,][\d., ]*(?:[eE][+-]?\d+)?)?$/;
/** Semicolons and tabs are separators to spreadsheets in some locales. */
const NEEDS_QUOTES = /[",;\t\r\n]|^ | $/;

export function csvCell(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = FORMULA.test(value) && !HARMLESS.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const [COMMA, MINUS] = [...',-'].map((character) => character.charCodeAt(0));
/** Bits for ASCII that needs no quotes and no guard: in the middle of a cell, at its ends, and after a leading minus. */
const [INSIDE, AT_END, IN_NUMBER] = [1, 2, 4];
const SAFETY_OF_CODE = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[\d.]/.test(character)) return INSIDE | AT_END | IN_NUMBER;
  if (/[ =+\-@]/.test(character)) return INSIDE;
  return /[\s",;]/.test(character) ? 0 : INSIDE | AT_END;
});

/** The same as `csvCell`, without its regular expressions for the usual cell. */
function writeText(out: ByteWriter, text: string): void {
  const count = text.length;
  if (count === 0) return;
  out.reserve(count);
  const { bytes, length } = out;
  const first = (bytes[length] = text.charCodeAt(0));
  let last = first;
  let seen = first;
  let safety = INSIDE | IN_NUMBER;
  for (let i = 1; i < count; i++) {
    bytes[length + i] = last = text.charCodeAt(i);
    seen |= last;
    safety &= SAFETY_OF_CODE[last & 127];
  }
  const hasSafeEnds = SAFETY_OF_CODE[first & 127] & SAFETY_OF_CODE[last & 127] & AT_END;
  if (seen < 128 && (first === MINUS ? safety & IN_NUMBER : hasSafeEnds && safety & INSIDE))
    out.length = length + count;
  else out.text(csvCell(text));
}

/** In place of a count of decimals. */
const [AS_TIME, ALL_DECIMALS] = [-1, -2];

function decimalsOf({ type, decimals }: FieldSpec): number {
  return type === 'date' ? AS_TIME : type === 'integer' ? 0 : (decimals ?? ALL_DECIMALS);
}

function putNumber(view: DataView, start: number, value: number, decimals: number): number {
  if (!Number.isFinite(value)) return start;
  if (decimals >= 0) return putDecimal(view, start, value, decimals);
  if (decimals === ALL_DECIMALS) return putAscii(view, start, String(value));
  return value >= FIRST_MS && value <= LAST_MS ? putTime(view, start, Math.round(value)) : start;
}

function writeCell(out: ByteWriter, cell: Cell, decimals: number): void {
  if (typeof cell === 'string') return writeText(out, cell);
  out.reserve(MOST_NUMBER_BYTES);
  out.length = putNumber(out.view, out.length, cell ?? NaN, decimals);
}

/** Few enough for their cells to stay in the processor's cache. */
export const BLOCK_ROWS = 256;
/** A cell is copied in steps of this size, so its last step may run over. */
const STEP_BYTES = 16;

/**
 * The cells of a block of rows. They are spelt column by column, where each loop meets one kind of value, and a cell
 * that repeats the one above shares its bytes.
 */
export class CellBlock {
  private readonly spelt = new ByteWriter();
  /** Row by row, the start and end in `spelt` of each cell. */
  private spans = new Int32Array(0);
  private rowStride = 0;

  spell(fields: FieldSpec[], columns: Column[], firstRow: number, endRow: number): void {
    this.rowStride = 2 * columns.length;
    if (this.spans.length < BLOCK_ROWS * this.rowStride) this.spans = new Int32Array(BLOCK_ROWS * this.rowStride);
    this.spelt.length = 0;
    for (let c = 0; c < columns.length; c++) {
      const column = columns[c];
      if (Array.isArray(column)) this.spellCells(column, decimalsOf(fields[c]), firstRow, endRow, 2 * c);
      else this.spellNumbers(column, decimalsOf(fields[c]), firstRow, endRow, 2 * c);
    }
    this.spelt.reserve(STEP_BYTES);
  }

  /** The cells of the block's row `i`, with commas between them. */
  writeRow(out: ByteWriter, i: number): void {
    const { spans, rowStride } = this;
    const source = this.spelt.view;
    out.reserve(this.spelt.length + rowStride + STEP_BYTES);
    const { view } = out;
    let at = out.length;
    for (let span = i * rowStride, last = span + rowStride; span < last; span += 2) {
      const end = spans[span + 1];
      let from = spans[span];
      // No eight bytes of UTF-8 are a NaN, whose bits an engine would be free to change.
      for (; from < end; from += STEP_BYTES, at += STEP_BYTES) {
        view.setFloat64(at, source.getFloat64(from, true), true);
        view.setFloat64(at + 8, source.getFloat64(from + 8, true), true);
      }
      at -= from - end;
      view.setUint8(at++, COMMA);
    }
    out.length = at - 1;
  }

  private spellNumbers(values: Float64Array, decimals: number, firstRow: number, endRow: number, span: number): void {
    const { spelt, spans, rowStride } = this;
    spelt.reserve(BLOCK_ROWS * MOST_NUMBER_BYTES);
    const { view } = spelt;
    let start = spelt.length;
    let end = start;
    let above = NaN;
    for (let row = firstRow; row < endRow; row++, span += rowStride) {
      if (values[row] !== above) end = putNumber(view, (start = end), (above = values[row]), decimals);
      spans[span] = start;
      spans[span + 1] = end;
    }
    spelt.length = end;
  }

  private spellCells(cells: Cell[], decimals: number, firstRow: number, endRow: number, span: number): void {
    const { spelt, spans, rowStride } = this;
    let start = spelt.length;
    let above: Cell = null;
    for (let row = firstRow; row < endRow; row++, span += rowStride) {
      const cell = cells[row];
      // Text is compared only with text, which spares a general comparison.
      const repeats =
        typeof cell === 'string' ? typeof above === 'string' && cell === above : cell === null && above === null;
      if (!repeats) {
        start = spelt.length;
        writeCell(spelt, (above = cell), decimals);
      }
      spans[span] = start;
      spans[span + 1] = spelt.length;
    }
  }
}
