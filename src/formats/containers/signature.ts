export function startsWithBytes(bytes: Uint8Array, ...signature: number[]): boolean {
  return signature.every((byte, i) => bytes[i] === byte);
}

export const isGzip = (bytes: Uint8Array): boolean => startsWithBytes(bytes, 0x1f, 0x8b);
export const isUnixCompress = (bytes: Uint8Array): boolean => startsWithBytes(bytes, 0x1f, 0x9d);
export const isZip = (bytes: Uint8Array): boolean =>
  startsWithBytes(bytes, 0x50, 0x4b, 3, 4) || startsWithBytes(bytes, 0x50, 0x4b, 5, 6);

const SAVE_AS_TABLE = 'Save it as .xlsx without a password, or as CSV.';
const EXPORT_LAYER = 'Export the layer as a GeoPackage, GeoJSON or a shapefile.';
const UNPACK_FIRST = 'Unpack it first, or pack it as zip or gzip.';

const UNSUPPORTED: [signature: string, what: string, remedy: string][] = [
  ['\xd0\xcf\x11\xe0', 'an old (.xls) or password-protected Office file', SAVE_AS_TABLE],
  ['7z\xbc\xaf', 'a 7-Zip archive', UNPACK_FIRST],
  ['Rar!', 'a RAR archive', UNPACK_FIRST],
  ['BZh9', 'a bzip2 archive', UNPACK_FIRST],
  ['\xfd7zXZ', 'an xz archive', UNPACK_FIRST],
  ['\x28\xb5\x2f\xfd', 'a Zstandard archive', UNPACK_FIRST],
  ['fgb\x03fgb', 'a FlatGeobuf file', EXPORT_LAYER],
  ['PAR1', 'a Parquet file', 'Export it as CSV.'],
  ['%PDF', 'a PDF document', 'Give the data as CSV or xlsx.'],
];

/** Names a well-known kind of file that we do not read, with what to do about it. */
export function unsupportedKind(bytes: Uint8Array, name = ''): { what: string; remedy: string } | undefined {
  // Its files have no signature.
  if (/\.gdb(table|tablx|indexes)$/i.test(name)) {
    return { what: 'part of a file geodatabase', remedy: `${EXPORT_LAYER} In ArcGIS Pro, use Features To JSON.` };
  }
  const head = String.fromCharCode(...bytes.subarray(0, 16));
  if (head.startsWith('.FIT', 8) && bytes[0] < 32)
    return { what: 'a FIT file', remedy: 'Export it as GPX, TCX or CSV.' };
  const found = UNSUPPORTED.find(([signature]) => head.startsWith(signature));
  return found && { what: found[1], remedy: found[2] };
}
