import { msg, type Message } from '../../engine/message';

export function startsWithBytes(bytes: Uint8Array, ...signature: number[]): boolean {
  return signature.every((byte, i) => bytes[i] === byte);
}

export const isGzip = (bytes: Uint8Array): boolean => startsWithBytes(bytes, 0x1f, 0x8b);
export const isUnixCompress = (bytes: Uint8Array): boolean => startsWithBytes(bytes, 0x1f, 0x9d);
export const isZip = (bytes: Uint8Array): boolean =>
  startsWithBytes(bytes, 0x50, 0x4b, 3, 4) || startsWithBytes(bytes, 0x50, 0x4b, 5, 6);

/** A GTFS Realtime feed's first field is its header, whose first field is a short version such as "2.0". */
export function startsWithFeed(bytes: Uint8Array): boolean {
  const header = bytes[1] < 0x80 ? 2 : 3;
  return bytes[0] === 0x0a && bytes[1] >= 2 && bytes[header] === 0x0a && bytes[header + 1] <= 8;
}

const SAVE_AS_TABLE = msg`Save it as .xlsx without a password, or as CSV.`;
const EXPORT_LAYER = msg`Export the layer as a GeoPackage, GeoJSON or a shapefile.`;
const UNPACK_FIRST = msg`Unpack it first, or pack it as zip or gzip.`;

const UNSUPPORTED: [signature: string, what: Message, remedy: Message][] = [
  ['\xd0\xcf\x11\xe0', msg`an old (.xls) or password-protected Office file`, SAVE_AS_TABLE],
  ['7z\xbc\xaf', msg`a 7-Zip archive`, UNPACK_FIRST],
  ['Rar!', msg`a RAR archive`, UNPACK_FIRST],
  ['BZh', msg`a bzip2 archive`, UNPACK_FIRST],
  ['\xfd7zXZ', msg`an xz archive`, UNPACK_FIRST],
  ['\x28\xb5\x2f\xfd', msg`a Zstandard archive`, UNPACK_FIRST],
  ['fgb\x03fgb', msg`a FlatGeobuf file`, EXPORT_LAYER],
  ['%PDF', msg`a PDF document`, msg`Give the data as CSV or xlsx.`],
];

/** Names a well-known kind of file that we do not read, with what to do about it. */
export function unsupportedKind(bytes: Uint8Array, name = ''): { what: Message; remedy: Message } | undefined {
  // Its files have no signature.
  if (/\.gdb(table|tablx|indexes)$/i.test(name)) {
    return { what: msg`part of a file geodatabase`, remedy: msg`Give the whole .gdb folder, or a zip of it.` };
  }
  const head = String.fromCharCode(...bytes.subarray(0, 16));
  if (head.startsWith('.FIT', 8) && bytes[0] < 32)
    return { what: msg`a FIT file`, remedy: msg`Export it as GPX, TCX or CSV.` };
  const found = UNSUPPORTED.find(([signature]) => head.startsWith(signature));
  return found && { what: found[1], remedy: found[2] };
}
