import type { InputFile } from '../input-file';
import { damagedArchive, unpacksTooLarge } from './archive-errors';

const HEADER_BITS = 24;
const FIRST_WIDTH = 9;
const CLEAR_CODE = 256;

/** LZW as `compress` writes it. A dictionary entry is kept as a range of the output so far. */
export function uncompress({ name, bytes }: InputFile, maxBytes: number): Uint8Array {
  const maxWidth = bytes[2] & 0x1f;
  const canClear = (bytes[2] & 0x80) !== 0;
  if (maxWidth < FIRST_WIDTH || maxWidth > 16) throw damagedArchive(name);
  const firstFreeCode = canClear ? 257 : 256;
  const starts = new Uint32Array(2 ** maxWidth);
  const lengths = new Uint32Array(2 ** maxWidth);

  let out = new Uint8Array(Math.min(4 * bytes.length, maxBytes));
  let size = 0;
  let width = FIRST_WIDTH;
  let freeCode = firstFreeCode;
  let previousLength = 0;
  let bit = HEADER_BITS;
  let widthStartBit = bit;

  // Codes are written in groups of eight, and the rest of a group is padding when the width changes.
  const changeWidth = (newWidth: number): void => {
    const groupBits = 8 * width;
    bit = widthStartBit += Math.ceil((bit - widthStartBit) / groupBits) * groupBits;
    width = newWidth;
  };

  while (bit + width <= 8 * bytes.length) {
    const at = Math.floor(bit / 8);
    const code = ((bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16)) >> (bit % 8)) & ((1 << width) - 1);
    bit += width;
    if (canClear && code === CLEAR_CODE) {
      changeWidth(FIRST_WIDTH);
      freeCode = firstFreeCode;
      previousLength = 0;
      continue;
    }
    if (previousLength > 0 && freeCode < starts.length) {
      starts[freeCode] = size - previousLength;
      lengths[freeCode++] = previousLength + 1;
    }
    if (code >= freeCode) throw damagedArchive(name);

    const length = code < 256 ? 1 : lengths[code];
    if (size + length > maxBytes) throw unpacksTooLarge(name);
    if (size + length > out.length) {
      const larger = new Uint8Array(Math.min(2 * (size + length), maxBytes));
      larger.set(out);
      out = larger;
    }
    if (code < 256) out[size] = code;
    // Byte by byte, since the newest entry ends with the first byte that it writes.
    else for (let i = 0, from = starts[code]; i < length; i++) out[size + i] = out[from + i];
    size += length;
    previousLength = length;
    if (freeCode >= 1 << width && width < maxWidth) changeWidth(width + 1);
  }
  return out.slice(0, size);
}
