import Lerc from 'lerc';
import { OmmgpsError } from '../../engine/errors';
import { msg, type Message } from '../../engine/message';

// ArcGIS Pro 3 writes LERC 2.6, and the last decoder in plain JavaScript stops at 2.5. Unless a blob uses one of 2.6's
// two new features, only its header differs, so it is rewritten as 2.5.

/** Where things are in a 2.6 header. 2.5 has the same up to `newFlags`, and then only `errorAndRange`. */
const AT = {
  version: 6,
  checksum: 10,
  summed: 14,
  depth: 22,
  size: 34,
  dataType: 38,
  newFlags: 42,
  usesNoData: 46,
  errorAndRange: 50,
  noDataValues: 74,
  body: 90,
};
const [FLOAT, DOUBLE] = [6, 7];

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

function isVersion6(bytes: Uint8Array): boolean {
  const isLerc2 = bytes.length >= AT.body && String.fromCharCode(...bytes.subarray(0, 5)) === 'Lerc2';
  return isLerc2 && viewOf(bytes).getInt32(AT.version, true) === 6;
}

/** Fletcher's 32-bit checksum over big-endian words, in which a sum of zero is written as 0xffff. */
function checksumOf(blob: Uint8Array): number {
  let [low, high] = [0, 0];
  for (let at = AT.summed; at < blob.length; at += 2) {
    low = (low + 256 * blob[at] + (blob[at + 1] ?? 0)) % 0xffff;
    high = (high + low) % 0xffff;
  }
  return (high || 0xffff) * 0x10000 + (low || 0xffff);
}

/** Where a blob of floats with no error allowed has a byte for its method, which 2.5 lacks. Else undefined. */
function methodByteAt(blob: Uint8Array): number | undefined {
  const view = viewOf(blob);
  const dataType = view.getInt32(AT.dataType, true);
  if (dataType < FLOAT || view.getFloat64(AT.errorAndRange, true) !== 0) return undefined;
  const maskBytes = 4 + view.getInt32(AT.body, true);
  const rangeBytes = 2 * view.getInt32(AT.depth, true) * (dataType === DOUBLE ? 8 : 4);
  // An empty or flat blob ends sooner, and a raw one has a 1 here and no method.
  const isRawAt = AT.body + maskBytes + rangeBytes;
  return blob[isRawAt] === 0 ? isRawAt + 1 : undefined;
}

function concatenated(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function asVersion5(blob: Uint8Array, file: string | undefined): Uint8Array {
  const refuse = (problem: Message): never => {
    throw new OmmgpsError(
      'unsupported',
      problem,
      msg`Give the terrain as a GeoTIFF, or compress it with a LERC error above 0, such as 0.1.`,
      { file },
    );
  };
  if (checksumOf(blob) !== viewOf(blob).getUint32(AT.checksum, true)) throw new Error('The checksum is wrong.');
  const methodAt = methodByteAt(blob);
  if (blob[AT.usesNoData]) refuse(msg`The heights use LERC 2.6’s no-data values, which cannot be read.`);
  if (methodAt && blob[methodAt]) refuse(msg`The heights use LERC 2.6’s lossless floats, which cannot be read.`);

  const older = concatenated([
    blob.subarray(0, AT.newFlags),
    blob.subarray(AT.errorAndRange, AT.noDataValues),
    blob.subarray(AT.body, methodAt),
    blob.subarray(methodAt ? methodAt + 1 : blob.length),
  ]);
  const view = viewOf(older);
  view.setInt32(AT.version, 5, true);
  view.setInt32(AT.size, older.length, true);
  view.setUint32(AT.checksum, checksumOf(older), true);
  return older;
}

/** Any version of LERC. It throws an `OmmgpsError` for what it does not support, and anything for damage. */
export function decodeLerc(bytes: Uint8Array, file?: string): ReturnType<typeof Lerc.decode> {
  // Each band is a blob of its own.
  const blobs: Uint8Array[] = [];
  let rest = bytes;
  while (isVersion6(rest)) {
    const size = Math.max(AT.body, viewOf(rest).getInt32(AT.size, true));
    blobs.push(asVersion5(rest.subarray(0, size), file));
    rest = rest.subarray(size);
  }
  return Lerc.decode(concatenated([...blobs, rest]).buffer, { returnPixelInterleavedDims: true });
}
