import { ByteWriter } from '../write/byte-writer';

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE] = [...'\t\n\r "'].map((character) => character.charCodeAt(0));
/** How far a quoted cell may run on before its quotation mark is taken to be a stray one. */
const LONGEST_QUOTED_BYTES = 2 ** 18;
/** The record goes on beyond the bytes at hand. */
const UNFINISHED = -1;

/**
 * Skips four bytes at a time, no further than the first separator or control code. The test is "has a byte less than n"
 * of Anderson's Bit Twiddling Hacks, whose lowest bit is never a false one.
 */
function skipOrdinary(view: DataView, start: number, end: number, separator: number): number {
  const separators = Math.imul(separator, 0x01010101);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    const found = (((word ^ separators) - 0x01010101) | (word - 0x0e0e0e0e)) & ~word & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
  return at;
}

/** Finds the records of delimited text and their cells, without making a string of any. */
export class RecordScanner {
  /** The current record, without its line end, is `bytes` from `start` to `end`. */
  bytes: Uint8Array = new Uint8Array();
  start = 0;
  end = 0;
  /** Of the same bytes. */
  view: DataView = new DataView(this.bytes.buffer);
  /** Its first line, from 1. */
  line = 1;
  /** False for the last record of a text that has no final line end. */
  isEnded = true;
  cellCount = 0;
  readonly cellStarts: number[] = [];
  readonly cellEnds: number[] = [];
  private readonly pending = new ByteWriter();
  private readonly separator: number;
  private innerLineEnds = 0;

  /** @param separator is one ASCII character. A space stands for any run of blanks. */
  constructor(
    separator: string,
    private readonly onRecord: () => void,
  ) {
    this.separator = separator.charCodeAt(0);
  }

  push(chunk: Uint8Array, isLast = false): void {
    const { pending } = this;
    pending.append(chunk);
    this.bytes = pending.written;
    this.view = pending.view;
    this.start = 0;
    for (let next; this.start < pending.length && (next = this.scan(isLast)) !== UNFINISHED; this.start = next) {
      if (this.end > this.start) this.onRecord();
      this.line += 1 + this.innerLineEnds;
    }
    pending.bytes.copyWithin(0, this.start, pending.length);
    pending.length -= this.start;
  }

  /** The bytes that wait for their line to end. */
  get pendingBytes(): number {
    return this.pending.length;
  }

  /** Where the next record starts. */
  private scan(isLast: boolean): number {
    const { bytes, view, separator, cellStarts, cellEnds } = this;
    const { length } = bytes;
    const other = separator === SPACE ? TAB : separator;
    let at = this.start;
    this.innerLineEnds = 0;
    for (let cell = 0; ; cell++, at++) {
      if (separator === SPACE) while (at < length && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
      cellStarts[cell] = at;
      if (at < length && bytes[at] === QUOTE) at = this.skipQuoted(at, isLast);
      if (at === UNFINISHED) return UNFINISHED;
      let byte = 0;
      for (at = skipOrdinary(view, at, length, separator); at < length; at++) {
        byte = bytes[at];
        if (byte === separator || byte === other || byte === LINE_FEED || byte === RETURN) break;
      }
      cellEnds[cell] = at;
      if (at < length && (byte === separator || byte === other)) continue;
      // A return at the very end may be half of a line end.
      if (!isLast && at + Number(byte === RETURN) >= length) return UNFINISHED;
      this.cellCount = cell + 1;
      this.end = at;
      this.isEnded = at < length;
      return Math.min(length, at + (byte === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1));
    }
  }

  /** The place after the closing quotation mark, or `open` for a mark that has no partner at the end of a cell. */
  private skipQuoted(open: number, isLast: boolean): number {
    const { bytes, separator } = this;
    const limit = Math.min(bytes.length, open + LONGEST_QUOTED_BYTES);
    let lineEnds = 0;
    for (let at = open + 1; at < limit; at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) lineEnds++;
      if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue;
      let after = at;
      while (bytes[after] === SPACE && separator !== SPACE) after++;
      if (after >= bytes.length && !isLast) return UNFINISHED;
      const byte = bytes[after] ?? LINE_FEED;
      if (byte !== separator && byte !== LINE_FEED && byte !== RETURN) return open;
      this.innerLineEnds += lineEnds;
      return at;
    }
    return limit === bytes.length && !isLast ? UNFINISHED : open;
  }
}

const decoder = new TextDecoder();

export function unquoted(cell: string): string {
  return /^".*" *$/s.test(cell) ? cell.trimEnd().slice(1, -1).replaceAll('""', '"') : cell;
}

/** Empty for a cell that the record lacks. */
export function cellText({ bytes, cellStarts, cellEnds, cellCount }: RecordScanner, cell: number): string {
  return cell < cellCount ? unquoted(decoder.decode(bytes.subarray(cellStarts[cell], cellEnds[cell]))) : '';
}
