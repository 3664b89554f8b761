import { isZip, startsWithBytes, unsupportedKind } from '../containers/signature';
import type { InputFile } from '../input-file';
import { peekText } from '../text/decode';

/** As much as a file's first bytes tell. Whatever is not known otherwise goes to the table reader. */
interface Sniffed {
  kind:
    | 'observations'
    | 'navigation'
    | 'terrain'
    | 'shapes'
    | 'database'
    | 'companion'
    | 'nmea'
    | 'vbox'
    | 'xml'
    | 'json'
    | 'table'
    | 'other';
  format: string;
}

const HEAD_BYTES = 16_384;

function sniffBinary({ bytes }: InputFile): Sniffed | undefined {
  const starts = (...signatures: number[][]): boolean =>
    signatures.some((signature) => startsWithBytes(bytes, ...signature));
  if (starts([73, 73, 42, 0], [77, 77, 0, 42], [73, 73, 43, 0], [77, 77, 0, 43]))
    return { kind: 'terrain', format: 'GeoTIFF' };
  if (starts([0x89, 0x50, 0x4e, 0x47], [0xff, 0xd8, 0xff], [0x47, 0x49, 0x46, 0x38]))
    return { kind: 'companion', format: 'an image' };
  if (starts(Array.from('SQLite format 3', (letter) => letter.charCodeAt(0))))
    return { kind: 'database', format: 'GeoPackage' };
  if (isZip(bytes) || unsupportedKind(bytes)) return { kind: 'table', format: 'a table' };
  if (bytes.length < 33) return undefined;

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (starts([0, 0, 0x27, 0x0a])) {
    // An index has the same header. Its first record starts with an offset of 50 words, a shape's with its number, 1.
    const isIndex = bytes.length >= 104 && view.getInt32(100) === 50;
    return isIndex ? { kind: 'companion', format: 'shapefile index' } : { kind: 'shapes', format: 'shapefile' };
  }
  const isDbase =
    [0x03, 0x83, 0x8b, 0x30].includes(bytes[0]) &&
    bytes[2] <= 12 &&
    bytes[3] <= 31 &&
    bytes[2] !== 9 &&
    bytes[2] !== 10;
  const hasFields = bytes.length > 64 && 'CNFDLM'.includes(String.fromCharCode(bytes[43])) && bytes[42] === 0;
  if ((isDbase && bytes[1] !== 0 && bytes[7] === 0) || (bytes[0] === 3 && hasFields))
    return { kind: 'companion', format: 'shapefile attributes' };
  return undefined;
}

function sniffRinex(head: string): Sniffed | undefined {
  const header = /^(.{60})RINEX VERSION \/ TYPE/m.exec(head.slice(0, 1000))?.[1];
  if (!header) return undefined;
  const format = `${head.includes('CRINEX VERS') ? 'Hatanaka ' : ''}RINEX ${header.slice(0, 9).trim()}`;
  const type = header[20].toUpperCase();
  if (type === 'O') return { kind: 'observations', format };
  return { kind: 'NGHLEJ'.includes(type) ? 'navigation' : 'other', format };
}

function isNmea(head: string): boolean {
  // A table can hold sentences in one of its columns.
  const hasHeader = /^[^$\n]*\b(lat[^$\n]*\blon|lon[^$\n]*\blat)/i.test(head.slice(0, 300));
  return !hasHeader && /\$[A-Z]{2}(GGA|RMC|GLL|GNS|VTG|ZDA|GSV|GSA|TXT),/.test(head);
}

/** Tells a file's format from its start. The file is already unpacked. */
export function sniff(file: InputFile): Sniffed {
  const binary = sniffBinary(file);
  if (binary) return binary;
  const head = peekText(file.bytes, HEAD_BYTES);
  const start = head
    .replaceAll('\x1e', '')
    .replace(/^(\s*\/\/.*)+/, '')
    .trimStart();
  const rinex = sniffRinex(head);
  if (rinex) return rinex;
  if (/^(ncols|nrows)\s+\d/i.test(start)) return { kind: 'terrain', format: 'ASCII grid' };
  if (/^(PROJ|GEOG|GEOD|COMPOUND|COMPD_|BOUND)CR?S\s*\[/i.test(start))
    return { kind: 'companion', format: 'coordinate system' };
  if (/^(utf-?8|(ansi |windows-|cp)?\d{3,5}|iso[- ]?8859-?\d+|latin1)\s*$/i.test(start))
    return { kind: 'companion', format: 'code page' };
  if (/^<[?!\w]/.test(start) && !/^<\w+>\s*[,;\t]/.test(start)) return { kind: 'xml', format: 'XML' };
  if (/^\[column names\]\s+.+\s+\[data\]/m.test(head)) return { kind: 'vbox', format: 'VBOX' };
  // Text such as "[Title]" starts like JSON too.
  if (/^(\{\s*(["}]|$)|\[\s*([[{\]"]|-?[\d.]+\s*,|$))/.test(start)) return { kind: 'json', format: 'JSON' };
  return isNmea(head) ? { kind: 'nmea', format: 'NMEA' } : { kind: 'table', format: 'a table' };
}
