const encoder = new TextEncoder();
/** UTF-8 needs at most this many bytes for one UTF-16 unit. */
const MOST_BYTES_A_UNIT = 3;
/** Up to this many bytes, a loop is done sooner than a subarray is made. */
const MOST_LOOPED_BYTES = 400;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A growing run of bytes. Spelling numbers straight into it is several times as fast as joining strings. */
export class ByteWriter {
  bytes = new Uint8Array(1024);
  view = new DataView(this.bytes.buffer);
  length = 0;

  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Makes room for `count` more bytes. `bytes` and `view` may be others afterwards. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.grow(count);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Appends a range of bytes, which may be some of its own. */
  copy(source: DataView, start: number, end: number): void {
    const count = end - start;
    if (count > MOST_LOOPED_BYTES) return this.append(new Uint8Array(source.buffer, source.byteOffset + start, count));
    this.reserve(count);
    const { view, length } = this;
    let i = 0;
    for (; i + 4 <= count; i += 4) view.setInt32(length + i, source.getInt32(start + i, true), true);
    for (; i < count; i++) view.setUint8(length + i, source.getUint8(start + i));
    this.length = length + count;
  }

  /** As UTF-8. */
  text(text: string): void {
    this.reserve(MOST_BYTES_A_UNIT * text.length);
    const { bytes, length } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) return void (this.length += encoder.encodeInto(text, bytes.subarray(length)).written);
      bytes[length + i] = code;
    }
    this.length += text.length;
  }

  uint32(value: number): void {
    this.reserve(4);
    this.view.setUint32(this.length, value, true);
    this.length += 4;
  }

  float64(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  private grow(count: number): void {
    const grown = new Uint8Array(Math.max(2 * this.bytes.length, this.length + count));
    grown.set(this.written);
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }
}
