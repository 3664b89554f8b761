const UTF8 = new TextDecoder();
const UTF16 = new TextDecoder('utf-16le');

/** Reads little-endian values one after another. Reading beyond the end throws a RangeError. */
export class Cursor {
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get bytesLeft(): number {
    return this.bytes.length - this.at;
  }

  /** Gives the place at which the bytes start. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.bytesLeft)) throw new RangeError('A value runs beyond its end.');
    return (this.at += length) - length;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  peek(): number {
    return this.view.getUint8(this.at);
  }

  uint8(): number {
    return this.view.getUint8(this.at++);
  }

  int16(): number {
    return this.view.getInt16(this.skip(2), true);
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), true);
  }

  int64(): bigint {
    return this.view.getBigInt64(this.skip(8), true);
  }

  /** Of any length up to eight bytes. */
  uint(length: number): number {
    return this.take(length).reduceRight((value, byte) => 256 * value + byte, 0);
  }

  float32(): number {
    return this.view.getFloat32(this.skip(4), true);
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  /** Seven bits a byte, lowest first. Values go beyond 32 bits, so they are multiplied and not shifted. */
  varUint(): number {
    for (let value = 0, weight = 1; weight < 2 ** 70; weight *= 128) {
      const byte = this.uint8();
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
    throw new RangeError('A number has no end.');
  }

  /** The first byte gives its sign, and only six of its bits. */
  varInt(): number {
    const first = this.uint8();
    const size = (first & 0x3f) + (first & 0x80 ? 64 * this.varUint() : 0);
    return first & 0x40 ? -size : size;
  }

  utf8(length: number): string {
    return UTF8.decode(this.take(length));
  }

  utf16(length: number): string {
    return UTF16.decode(this.take(length));
  }
}
