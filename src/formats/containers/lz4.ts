const SHORTEST_MATCH = 4;

/** One block of LZ4, without a frame (lz4_Block_format.md). Throws a RangeError unless it unpacks to `size` bytes. */
export function lz4Block(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let [from, to] = [0, 0];
  const extended = (length: number): number => {
    for (let more = length === 15 ? 255 : 0; more === 255; length += more) more = packed[from++];
    return length;
  };
  while (from < packed.length) {
    const token = packed[from++];
    const literals = extended(token >> 4);
    if (!(from + literals <= packed.length)) throw new RangeError('The LZ4 block is cut short.');
    bytes.set(packed.subarray(from, (from += literals)), to);
    to += literals;
    if (from === packed.length) break;

    const distance = packed[from++] + 256 * packed[from++];
    const end = to + extended(token & 15) + SHORTEST_MATCH;
    if (!(distance > 0 && distance <= to && end <= size)) throw new RangeError('The LZ4 block is damaged.');
    // A match may overlap its own copy.
    for (; to < end; to++) bytes[to] = bytes[to - distance];
  }
  if (to !== size) throw new RangeError('The LZ4 block has another size than it should.');
  return bytes;
}
