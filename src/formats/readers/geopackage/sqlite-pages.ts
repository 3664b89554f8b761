import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import type { InputFile } from '../../input-file';

export type SqlValue = null | number | string | Uint8Array;

const FILE_HEADER_BYTES = 100;
const [INTERIOR_PAGE, LEAF_PAGE] = [5, 13];
const ENCODINGS = ['utf-8', 'utf-8', 'utf-16le', 'utf-16be'];
/** The bytes that a value of each serial type takes. Higher types are blobs and text, and state their own length. */
const FIXED_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];

/**
 * Walks the tables of an SQLite file, as sqlite.org/fileformat2.html lays them out. SQLite itself would bring
 * WebAssembly. Damage shows as a RangeError.
 */
export class SqlitePages {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly pageBytes: number;
  private readonly usableBytes: number;
  private readonly decoder: TextDecoder;
  /** Just after the last variable-length integer that was read. */
  private at = 0;

  constructor({ name, bytes }: InputFile) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.pageBytes = this.view.getUint16(16) === 1 ? 65_536 : this.view.getUint16(16);
    this.usableBytes = this.pageBytes - bytes[20];
    if (this.usableBytes < 480) throw new RangeError('The page size is impossible.');
    // The count of pages holds only if it was written by the latest change.
    const pageCount = this.view.getUint32(24) === this.view.getUint32(92) ? this.view.getUint32(28) : 1;
    if (bytes.length < pageCount * this.pageBytes) {
      const problem = msg`The database ends before it is complete.`;
      throw new OmmgpsError('truncated-input', problem, msg`Export or copy it again.`, { file: name });
    }
    this.decoder = new TextDecoder(ENCODINGS[this.view.getUint32(56)]);
  }

  rowCount(rootPage: number): number {
    let count = 0;
    for (const { cellCount } of this.leaves(rootPage)) count += cellCount;
    return count;
  }

  *rows(rootPage: number): Generator<{ rowId: number; values: SqlValue[] }> {
    let bytesLeft = this.bytes.length;
    for (const { start, pointers, cellCount } of this.leaves(rootPage)) {
      for (let cell = 0; cell < cellCount; cell++) {
        const size = this.varint(this.bytes, start + this.view.getUint16(pointers + 2 * cell));
        const rowId = this.varint(this.bytes, this.at);
        bytesLeft -= size;
        if (!(size > 0 && bytesLeft >= 0)) throw new RangeError('The rows are larger than the file.');
        yield { rowId, values: this.values(this.payload(this.at, size)) };
      }
    }
  }

  private *leaves(rootPage: number): Generator<{ start: number; pointers: number; cellCount: number }> {
    const { view } = this;
    const seen = new Set<number>();
    const waiting = [rootPage];
    for (let page = waiting.pop(); page !== undefined; page = waiting.pop()) {
      const start = (page - 1) * this.pageBytes;
      const header = page === 1 ? FILE_HEADER_BYTES : start;
      const [kind, cellCount] = [view.getUint8(header), view.getUint16(header + 3)];
      if (seen.has(page) || (kind !== LEAF_PAGE && kind !== INTERIOR_PAGE) || 2 * cellCount > this.pageBytes)
        throw new RangeError(`Page ${page} is no part of this table.`);
      seen.add(page);
      if (kind === LEAF_PAGE) yield { start, pointers: header + 8, cellCount };
      else {
        waiting.push(view.getUint32(header + 8));
        for (let cell = cellCount - 1; cell >= 0; cell--)
          waiting.push(view.getUint32(start + view.getUint16(header + 12 + 2 * cell)));
      }
    }
  }

  /** What does not fit its page runs on in a chain of others. */
  private payload(at: number, size: number): Uint8Array {
    const { bytes, usableBytes } = this;
    const most = usableBytes - 35;
    if (size <= most) return bytes.subarray(at, at + size);
    const least = Math.floor(((usableBytes - 12) * 32) / 255) - 23;
    const filling = least + ((size - least) % (usableBytes - 4));
    const local = filling <= most ? filling : least;
    const payload = new Uint8Array(size);
    payload.set(bytes.subarray(at, at + local));
    for (let filled = local, link = at + local; filled < size; filled += usableBytes - 4) {
      link = (this.view.getUint32(link) - 1) * this.pageBytes;
      if (link <= 0 || link + usableBytes > bytes.length) throw new RangeError('A long row breaks off.');
      payload.set(bytes.subarray(link + 4, link + Math.min(usableBytes, 4 + size - filled)), filled);
    }
    return payload;
  }

  private values(record: Uint8Array): SqlValue[] {
    const view = new DataView(record.buffer, record.byteOffset, record.length);
    const values: SqlValue[] = [];
    const headerEnd = this.varint(record, 0);
    for (let start = headerEnd; this.at < headerEnd;) {
      const type = this.varint(record, this.at);
      const end = start + (FIXED_BYTES[type] ?? Math.floor((type - 12) / 2));
      if (!(end >= start && end <= record.length)) throw new RangeError('A value runs beyond its row.');
      if (type < 12) values.push(fixedValue(view, start, type));
      else values.push(type % 2 === 0 ? record.subarray(start, end) : this.decoder.decode(record.subarray(start, end)));
      start = end;
    }
    return values;
  }

  private varint(bytes: Uint8Array, start: number): number {
    let value = 0;
    for (this.at = start; this.at < start + 8;) {
      const byte = bytes[this.at++];
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
    // Only a negative or enormous row id takes all nine bytes.
    const high = bytes.subarray(start, start + 8).reduce((sum, byte) => (sum << 7n) | BigInt(byte & 127), 0n);
    return Number(BigInt.asIntN(64, (high << 8n) | BigInt(bytes[this.at++] ?? 0)));
  }
}

/** An integer too long for a double becomes text, since it is surely an id or a time and needs every digit. */
function fixedValue(view: DataView, at: number, type: number): SqlValue {
  if (type === 0) return null;
  if (type === 7) return view.getFloat64(at);
  if (type > 7) return type - 8;
  let value = view.getInt8(at);
  for (let i = 1; i < FIXED_BYTES[type]; i++) value = value * 256 + view.getUint8(at + i);
  return Number.isSafeInteger(value) ? value : String(view.getBigInt64(at));
}
