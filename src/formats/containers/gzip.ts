import { Gunzip } from 'fflate';
import type { InputFile } from '../input-file';
import { damagedArchive, unpacksTooLarge } from './archive-errors';
import { crc32 } from './crc32';

/** Deflate expands at most 1,032 times, so one step cannot overshoot the limit by more than about 64 MB. */
const STEP_BYTES = 2 ** 16;
const SMALLEST_GZIP_BYTES = 20;

export function gunzip({ name, bytes }: InputFile, maxBytes: number): Uint8Array {
  if (bytes.length < SMALLEST_GZIP_BYTES) throw damagedArchive(name);
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    size += chunk.length;
    if (size > maxBytes) throw unpacksTooLarge(name);
    chunks.push(chunk);
  });
  try {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      stream.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    }
  } catch (cause) {
    throw damagedArchive(name, cause);
  }

  const unpacked = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    unpacked.set(chunk, at);
    at += chunk.length;
  }
  // The trailer holds the checksum and size of the last member (RFC 1952), and fflate checks neither.
  const trailer = new DataView(bytes.buffer, bytes.byteOffset + bytes.length - 8, 8);
  const memberBytes = trailer.getUint32(4, true);
  if (memberBytes > size || crc32(unpacked.subarray(size - memberBytes)) !== trailer.getUint32(0, true)) {
    throw damagedArchive(name);
  }
  return unpacked;
}
