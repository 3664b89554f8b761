import { startsWithBytes, startsWithFeed } from '../containers/signature';
import type { InputFile } from '../input-file';
import { peekText } from '../text/decode';

const HEAD_BYTES = 16_384;
/** A licence in a comment can come before the root. */
const LONGEST_PROLOGUE_BYTES = 2 ** 20;
const XML_PROLOGUE =
  /<\?[^]*?(?:\?>|$)|<!--[^]*?(?:-->|$)|<!DOCTYPE[^[>]*(?:\[[^\]]*)?|<(?:[\w.-]+:)?([\w.-]+)[\s/>]/gi;

/** The start of a file, by which its format is told. */
export class Head {
  readonly bytes: Uint8Array;
  readonly name: string;
  readonly text: string;
  /** The text from its first character that matters. */
  readonly start: string;

  constructor({ name, bytes }: InputFile) {
    this.name = name;
    this.bytes = bytes;
    this.text = peekText(bytes, HEAD_BYTES);
    this.start = this.text
      .replaceAll('\x1e', '')
      .replace(/^(\s*(\/\/|```).*)+/, '')
      .trimStart();
  }

  /** Each character of a signature stands for one byte. */
  startsWith(...signatures: string[]): boolean {
    return signatures.some((signature) => startsWithBytes(this.bytes, ...[...signature].map((c) => c.charCodeAt(0))));
  }
}

export function isShapes(head: Head): boolean {
  return head.bytes.length >= 33 && head.startsWith('\0\0\x27\x0a');
}

/** An index has the header of a .shp. Its first record is usually an offset of 50 words, and a shape's is its number. */
export function isShapeIndex(head: Head): boolean {
  const { bytes } = head;
  const startsAt50 = bytes.length >= 104 && new DataView(bytes.buffer, bytes.byteOffset).getInt32(100) === 50;
  return isShapes(head) && (startsAt50 || /\.shx$/i.test(head.name));
}

export function isDbase({ bytes }: Head): boolean {
  if (bytes.length < 33) return false;
  // After the version comes a date, whose month could be a tab or a line feed in text.
  const isDated = bytes[1] !== 0 && bytes[2] <= 12 && bytes[2] !== 9 && bytes[2] !== 10 && bytes[3] <= 31;
  const hasFields = bytes.length > 64 && 'CNFDLM'.includes(String.fromCharCode(bytes[43])) && bytes[42] === 0;
  return ([0x03, 0x83, 0x8b, 0x30].includes(bytes[0]) && isDated && bytes[7] === 0) || (bytes[0] === 3 && hasFields);
}

/** The name with its version, for a RINEX file whose type is one of the letters. */
export function rinexName({ text }: Head, types: RegExp): string | undefined {
  const header = /^(.{60})RINEX VERSION \/ TYPE/m.exec(text.slice(0, 1000))?.[1];
  if (!header || !types.test(header[20])) return undefined;
  return `${text.includes('CRINEX VERS') ? 'Hatanaka ' : ''}RINEX ${header.slice(0, 9).trim()}`;
}

export function isXml({ start }: Head): boolean {
  return /^<[?!\w]/.test(start) && !/^<\w+>\s*[,;\t]/.test(start);
}

/** Without its namespace prefix. Undefined for anything but XML. */
export function xmlRootName(head: Head): string | undefined {
  const rootIn = (text: string): string | undefined => {
    for (const [, name] of text.matchAll(XML_PROLOGUE)) if (name) return name.slice(0, 40);
    return undefined;
  };
  return isXml(head) ? (rootIn(head.text) ?? rootIn(peekText(head.bytes, LONGEST_PROLOGUE_BYTES))) : undefined;
}

export function hasXmlRoot(head: Head, ...names: string[]): boolean {
  return names.includes(xmlRootName(head) ?? '');
}

/** Text such as "[Title]" starts like JSON too. */
export function isJson({ start }: Head): boolean {
  return /^(\{\s*(["}]|$)|\[\s*([[{\]"]|-?[\d.]+\s*,|$))/.test(start);
}

export function isNmea({ text }: Head): boolean {
  // A table can hold sentences in one of its columns.
  const hasHeader = /^[^$\n]*\b(lat[^$\n]*\blon|lon[^$\n]*\blat)/i.test(text.slice(0, 300));
  return !hasHeader && /\$[A-Z]{2}(GGA|RMC|GLL|GNS|VTG|ZDA|GSV|GSA|TXT),/.test(text);
}

/** A stream of polls has the length of each before it. */
export function isGtfsRealtime({ bytes }: Head): boolean {
  const afterLength = bytes.subarray(bytes.subarray(0, 4).findIndex((byte) => byte < 0x80) + 1);
  return (
    startsWithFeed(bytes) ||
    (startsWithFeed(afterLength) && /^\d\.\d/.test(String.fromCharCode(...afterLength.subarray(4, 7))))
  );
}

/** The element may lie in a SOAP envelope. */
export function isSiri(head: Head): boolean {
  if (isJson(head)) return /"(siri|vehicleMonitoringDelivery|monitoredVehicleJourney)"\s*:\s*[[{]/i.test(head.text);
  return hasXmlRoot(head, 'Siri') || (isXml(head) && /<(\w+:)?MonitoredVehicleJourney[\s>]/.test(head.text));
}

export function isOsmPbf({ bytes }: Head): boolean {
  return String.fromCharCode(...bytes.subarray(4, 15)) === '\x0a\x09OSMHeader';
}
