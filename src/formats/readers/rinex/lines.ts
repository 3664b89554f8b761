import { OmmgpsError, type ErrorCode } from '../../../engine/errors';
import type { Message } from '../../../engine/message';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
export const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_CASE_BIT = 32;
const LETTER_D = 100;
const LETTER_E = 101;
const POWERS_OF_TEN = Array.from({ length: 100 }, (_, power) => Number(`1e${power}`));
/** No RINEX line is this long, so text beyond it is never wanted. */
const MAX_TEXT_BYTES = 4096;

/** What follows a number's digits: an exponent such as D-08, or blanks. NaN for anything else. */
function exponentOf(bytes: Uint8Array, from: number, to: number): number {
  let end = to;
  while (end > from && bytes[end - 1] === SPACE) end--;
  if (end === from) return 0;
  const letter = bytes[from] | LOWER_CASE_BIT;
  const sign = bytes[from + 1] === MINUS ? -1 : 1;
  let at = from + (sign < 0 || bytes[from + 1] === PLUS ? 2 : 1);
  if ((letter !== LETTER_D && letter !== LETTER_E) || at >= end) return NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    exponent = exponent * 10 + digit;
  }
  return sign * exponent;
}

/** Walks a file's lines and reads fixed columns straight from the bytes, which is several times faster than strings. */
export class LineCursor {
  /** Of the current line, counted from 1. */
  number = 0;
  /** The current line is `bytes[start]` to `bytes[end]` (exclusive), without its line ending. */
  start = 0;
  end = 0;
  private nextStart = 0;
  private readonly terminator: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly file: string,
  ) {
    this.terminator = bytes.subarray(0, MAX_TEXT_BYTES).includes(LINE_FEED) ? LINE_FEED : CARRIAGE_RETURN;
  }

  /** Moves to the next line. False at the end of the file. */
  next(): boolean {
    const { bytes } = this;
    if (this.nextStart >= bytes.length) return false;
    this.start = this.nextStart;
    let end = bytes.indexOf(this.terminator, this.start);
    if (end < 0) end = bytes.length;
    this.nextStart = end + 1;
    while (end > this.start && bytes[end - 1] === CARRIAGE_RETURN) end--;
    this.end = end;
    this.number++;
    return true;
  }

  /** Makes `next` return the current line again. */
  again(): void {
    this.nextStart = this.start;
    this.number--;
  }

  get isLast(): boolean {
    return this.nextStart >= this.bytes.length;
  }

  /** True for a last line that has no line ending, and so may have been cut. */
  get isUnfinished(): boolean {
    return this.nextStart > this.bytes.length;
  }

  /** Control characters count as blank: DOS ends a file with one, and a logger that lost power with many. */
  isBlank(column = 0, width = this.end - this.start): boolean {
    const end = Math.min(this.end, this.start + column + width);
    for (let at = this.start + column; at < end; at++) if (this.bytes[at] > SPACE) return false;
    return true;
  }

  /** Columns count from 0, and are blank outside the line. */
  code(column: number): number {
    return column >= 0 && this.start + column < this.end ? this.bytes[this.start + column] : SPACE;
  }

  text(): string {
    return String.fromCharCode(...this.bytes.subarray(this.start, Math.min(this.end, this.start + MAX_TEXT_BYTES)));
  }

  /**
   * A Fortran number such as -12.345 or .5D-08. A blank field gives 0, and anything else NaN. Numbers are right-aligned,
   * so a line that stops inside one has lost digits, and that is NaN too.
   */
  decimal(column: number, width: number): number {
    const { bytes } = this;
    let at = this.start + column;
    const fieldEnd = at + width;
    const end = fieldEnd < this.end ? fieldEnd : this.end;
    while (at < end && bytes[at] === SPACE) at++;
    if (at >= end) return 0;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;

    const firstDigit = at;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (digit === POINT - ZERO && point < 0) point = at;
      else break;
    }
    if (end < fieldEnd || at - firstDigit === (point < 0 ? 0 : 1)) return NaN;
    const exponent = (point < 0 ? 0 : point + 1 - at) + (at < end ? exponentOf(bytes, at, end) : 0);
    // An exponent outside the table gives NaN, as it should: no field holds such a number.
    return exponent < 0 ? (sign * digits) / POWERS_OF_TEN[-exponent] : sign * digits * POWERS_OF_TEN[exponent];
  }

  error(code: ErrorCode, problem: Message, remedy: Message): OmmgpsError {
    return new OmmgpsError(code, problem, remedy, { file: this.file, line: this.number });
  }
}
