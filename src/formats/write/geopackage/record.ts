import { ByteWriter } from '../byte-writer';

// The layouts in this folder are those of "Database File Format" at sqlite.org.

export type SqlValue = string | number | Uint8Array | null;

/** An integer of up to four bytes has that number as its type. */
const [NULL, SIX_BYTES, REAL, ZERO, BLOB, TEXT] = [0, 5, 7, 8, 12, 13];

/** Seven bits a byte, highest first. A negative number takes all nine bytes. */
export function writeVarint(out: ByteWriter, value: number): void {
  if (value >= 0 && value < 128) return out.byte(value);
  if (value < 0) {
    const bits = BigInt.asUintN(64, BigInt(value));
    for (let shift = 57n; shift >= 8n; shift -= 7n) out.byte(0x80 | Number((bits >> shift) & 0x7fn));
    return out.byte(Number(bits & 0xffn));
  }
  let weight = 1;
  while (weight * 128 <= value) weight *= 128;
  for (; weight >= 1; weight /= 128) out.byte((weight > 1 ? 0x80 : 0) | (Math.floor(value / weight) % 128));
}

const writeText = (out: ByteWriter, text: string): void => out.text(text);

/** Spells rows one after another. A row is the types of its values, and then the values. */
export class RecordWriter {
  private readonly types = new ByteWriter();
  private readonly body = new ByteWriter();
  private readonly record = new ByteWriter();

  add(value: SqlValue): void {
    if (value === null) this.types.byte(NULL);
    else if (typeof value === 'string') this.addText(writeText, value);
    else if (typeof value !== 'number') {
      writeVarint(this.types, BLOB + 2 * value.length);
      this.body.append(value);
    } else if (Number.isInteger(value) && Math.abs(value) < 2 ** 47) this.addInteger(value);
    else {
      const { body } = this;
      this.types.byte(REAL);
      body.reserve(8);
      body.view.setFloat64((body.length += 8) - 8, value);
    }
  }

  addText<Value>(write: (out: ByteWriter, value: Value) => void, value: Value): void {
    const start = this.body.length;
    write(this.body, value);
    writeVarint(this.types, TEXT + 2 * (this.body.length - start));
  }

  /** The row, which is good until the next one ends. */
  end(): Uint8Array {
    const { types, body, record } = this;
    record.length = 0;
    // The header's length counts itself.
    writeVarint(record, types.length + (types.length < 127 ? 1 : 2));
    record.append(types.written);
    record.append(body.written);
    types.length = body.length = 0;
    return record.written;
  }

  of(values: SqlValue[]): Uint8Array {
    for (const value of values) this.add(value);
    return this.end();
  }

  /** SQLite turns an integer in a column of reals back into a real as it reads. */
  private addInteger(value: number): void {
    if (value === 0 || value === 1) return this.types.byte(ZERO + value);
    let needed = 1;
    for (let limit = 128; Math.abs(value) >= limit; limit *= 256) needed++;
    this.types.byte(needed <= 4 ? needed : SIX_BYTES);
    if (needed > 4) for (const weight of [2 ** 40, 2 ** 32]) this.body.byte(Math.floor(value / weight) & 0xff);
    // A shift sees the lowest four bytes.
    for (let shift = 8 * Math.min(needed, 4) - 8; shift >= 0; shift -= 8) this.body.byte((value >> shift) & 0xff);
  }
}
