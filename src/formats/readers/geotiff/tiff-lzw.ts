const [CLEAR, END, FIRST_FREE] = [256, 257, 258];
const TABLE_SIZE = 4096;

/**
 * LZW as in TIFF 6.0, section 13, into at most `mostBytes`. geotiff's decoder has no such bound and writes to the
 * console. Each string in the table is a stretch of the output so far, so the table holds only where and how long.
 */
export function expandLzw(packed: Uint8Array, mostBytes: number): Uint8Array {
  const bytes = new Uint8Array(mostBytes);
  const [starts, lengths] = [new Uint32Array(TABLE_SIZE), new Uint16Array(TABLE_SIZE)];
  let free = FIRST_FREE;
  let written = 0;
  let previousLength = 0;

  for (let bit = 0; written < mostBytes;) {
    // Codes widen one entry before the table needs it.
    const width = Math.min(12, 32 - Math.clz32(free + 1));
    if (bit + width > 8 * packed.length) break;
    const at = Math.floor(bit / 8);
    const code =
      (((packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2]) >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      free = FIRST_FREE;
      previousLength = 0;
      continue;
    }
    if (previousLength > 0 && free < TABLE_SIZE) {
      starts[free] = written - previousLength;
      lengths[free++] = previousLength + 1;
    }
    if (code >= free) throw new Error('invalid LZW code');
    previousLength = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) bytes[written++] = code;
    else for (let i = 0; i < previousLength; i++) bytes[written++] = bytes[starts[code] + i];
  }
  return bytes.subarray(0, written);
}
