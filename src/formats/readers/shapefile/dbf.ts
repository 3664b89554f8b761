import { OmmgpsError } from '../../../engine/errors';
import type { Cell, Properties } from '../../../engine/features';
import { msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import type { InputFile } from '../../input-file';
import { readControl, type ReadOptions } from '../../read-options';
import { guessCodePage } from '../../text/code-page';
import { peekText } from '../../text/decode';

const DESCRIPTOR_BYTES = 32;
const END_OF_HEADER = 0x0d;
const DELETED = 0x2a;

/** The header's language driver byte. Writers put 0x57, "ANSI", on text of any code page, so it is not here. */
const ENCODING_OF_DRIVER: Record<number, string> = {
  0x03: 'windows-1252',
  0x13: 'shift_jis',
  0x26: 'ibm866',
  0x4d: 'gbk',
  0x4e: 'euc-kr',
  0x4f: 'big5',
  0x50: 'windows-874',
  0x65: 'ibm866',
  0xc8: 'windows-1250',
  0xc9: 'windows-1251',
  0xca: 'windows-1254',
  0xcb: 'windows-1253',
};
const ENCODING_OF_PAGE: Record<string, string> = {
  65001: 'utf-8',
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
};

interface Field {
  name: string;
  type: string;
  start: number;
  end: number;
}

/** A shapefile's attributes, one entry a record. A record marked as deleted is undefined. */
export function dbfRecords(
  dbf: InputFile,
  cpg: InputFile | undefined,
  options: ReadOptions,
  notify: Notify,
): (Properties | undefined)[] {
  const { bytes } = dbf;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const damaged = (): OmmgpsError =>
    new OmmgpsError(
      'truncated-input',
      msg`The attribute table is cut short or damaged.`,
      msg`Export or copy the shapefile again.`,
      { file: dbf.name },
    );
  if (bytes.length < DESCRIPTOR_BYTES) throw damaged();
  const [count, headerBytes, recordBytes] = [
    view.getUint32(4, true),
    view.getUint16(8, true),
    view.getUint16(10, true),
  ];
  if (recordBytes === 0 || headerBytes + count * recordBytes > bytes.length) throw damaged();

  const decoder = new TextDecoder(chooseEncoding(dbf, bytes.subarray(headerBytes), cpg, options, notify));
  // Streaming avoids a short cut in Node 20 that reads windows-1252 as Latin-1.
  const stream = decoder.encoding === 'windows-1252';
  const text = (start: number, end: number): string =>
    decoder.decode(bytes.subarray(start, end), { stream }).split('\0', 1)[0].trim();

  const fields: Field[] = [];
  for (
    let at = DESCRIPTOR_BYTES;
    at + DESCRIPTOR_BYTES <= headerBytes && bytes[at] !== END_OF_HEADER;
    at += DESCRIPTOR_BYTES
  ) {
    const start = fields.at(-1)?.end ?? 1;
    if (bytes[at + 16] === 0 || start + bytes[at + 16] > recordBytes) throw damaged();
    fields.push({
      name: text(at, at + 11),
      type: String.fromCharCode(bytes[at + 11]),
      start,
      end: start + bytes[at + 16],
    });
  }
  return Array.from({ length: count }, (_, record) => {
    const at = headerBytes + record * recordBytes;
    if (bytes[at] === DELETED) return undefined;
    return Object.fromEntries(
      fields.map(({ name, type, start, end }) => [name, cellOf(text(at + start, at + end), type)]),
    );
  });
}

function cellOf(text: string, type: string): Cell {
  if (text === '') return null;
  if (type === 'D')
    return /^(?!0000)\d{8}$/.test(text) ? `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}` : null;
  if (type === 'L') return text === '?' ? null : String(/^[ty]/i.test(text));
  if (type !== 'N' && type !== 'F') return text;
  // An id of more than 15 digits would lose its last ones as a number. Stars stand for no value.
  if (/^-?\d{16,}$/.test(text)) return text;
  const value = Number(text.replace(',', '.'));
  return Number.isFinite(value) ? value : null;
}

/** A .cpg holds a name, or a Windows page number such as 1252, "ANSI 1252" or 88591. */
function encodingOfCpg(cpg: InputFile): string {
  const label = peekText(cpg.bytes, 64).trim();
  const page = /^(?:ANSI|OEM|CP)?[ _-]?(\d+)$/i.exec(label)?.[1];
  if (!page) return label;
  return ENCODING_OF_PAGE[page] ?? (page.startsWith('8859') ? `iso-8859-${page.slice(4)}` : `windows-${page}`);
}

function decodes(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function chooseEncoding(
  dbf: InputFile,
  records: Uint8Array,
  cpg: InputFile | undefined,
  options: ReadOptions,
  notify: Notify,
): string {
  const stated = [cpg && encodingOfCpg(cpg), options.encoding].find(
    (label) => label && decodes(new Uint8Array(), label),
  );
  if (stated) return stated;
  if (decodes(records, 'utf-8')) return 'utf-8';
  const driven = ENCODING_OF_DRIVER[dbf.bytes[29]];
  if (driven) return driven;
  const guess = guessCodePage(records);
  const message = msg`The attributes have no known code page and were read as ${guess}. If letters look wrong, set ${readControl('encoding')}.`;
  notify(notice('assumption', 'encoding-guessed', message, { file: dbf.name }));
  return guess;
}
