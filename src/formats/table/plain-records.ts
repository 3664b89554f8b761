import { ByteWriter } from '../write/byte-writer';

const [QUOTE, LINE_END] = [...'"\n'].map((character) => character.charCodeAt(0));

export interface RecordSink {
  /** The array serves every record, so that a million of them leave no garbage. It is not to be changed. */
  addRecord(cells: string[]): void;
}

/** True when every delimiter ends a cell and every line end a record: quotes, if any, only wrap cells that need none. */
export function isPlain(text: string, delimiter: string): boolean {
  if (!/^[,;|\t]$/.test(delimiter)) return false;
  if (!text.includes('"')) return true;
  const inCell = `[^"${delimiter}\\n]*`;
  // So many cells at a time, since the engine keeps a note of each.
  const cells = new RegExp(`(?:(?:"${inCell}"|${inCell})(?:[${delimiter}\\n]|$)){1,1000}`, 'y');
  while (cells.lastIndex < text.length) if (!cells.test(text)) return false;
  return true;
}

const encoder = new TextEncoder();
/** The text being split, as UTF-8, which is several times as fast to look through as a string. */
const utf8 = new ByteWriter();

function encode(text: string): void {
  utf8.length = 0;
  utf8.reserve(3 * text.length + 8);
  utf8.length = encoder.encodeInto(text, utf8.bytes).written;
  utf8.bytes[utf8.length] = LINE_END;
}

/** May look at up to three bytes more. */
function areAlike(view: DataView, one: number, other: number, count: number): boolean {
  let i = 0;
  for (; i + 4 < count; i += 4) if (view.getInt32(one + i, true) !== view.getInt32(other + i, true)) return false;
  return (view.getInt32(one + i, true) ^ view.getInt32(other + i, true)) << (8 * (i + 4 - count)) === 0;
}

/** For text that `isPlain`, as most large files are. A cell that repeats the one above is the same string. */
export function splitPlain(text: string, delimiter: string, sink: RecordSink): void {
  encode(text);
  const { bytes, view, length } = utf8;
  const separator = delimiter.charCodeAt(0);
  const cells = [''];
  /** Of the cells above, with the byte that ends each: where it starts, and its length in bytes and in the string. */
  const above = [0, 0, 0];
  for (let at = 0, textAt = 0, c = 0; at <= length;) {
    let byteCount = c < cells.length ? above[3 * c + 1] : 0;
    if (byteCount === 0 || at + byteCount > length || !areAlike(view, at, above[3 * c], byteCount)) {
      let end = at;
      let surplus = 0;
      for (let byte = bytes[end]; byte !== separator && byte !== LINE_END; byte = bytes[++end]) {
        // A character of two or three bytes is one unit of a string, and one of four is two.
        if (byte > 127) surplus += byte < 0xc0 ? 1 : byte < 0xf0 ? 0 : -1;
      }
      const textEnd = textAt + end - at - surplus;
      cells[c] = bytes[at] === QUOTE ? text.slice(textAt + 1, textEnd - 1) : text.slice(textAt, textEnd);
      above[3 * c] = at;
      above[3 * c + 1] = byteCount = end + 1 - at;
      above[3 * c + 2] = byteCount - surplus;
    }
    at += byteCount;
    textAt += above[3 * c++ + 2];
    if (bytes[at - 1] !== LINE_END) continue;
    if (cells.length > c) cells.length = c;
    sink.addRecord(cells);
    c = 0;
  }
}
