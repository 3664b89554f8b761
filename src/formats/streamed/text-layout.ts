import { OmmgpsError } from '../../engine/errors';
import type { Notice } from '../../engine/notices';
import { formatOf } from '../catalogue/formats';
import { isZip } from '../containers/signature';
import type { InputFile } from '../input-file';
import { readRows } from '../inputs/read-rows';
import { LIMITS } from '../limits';
import type { ReadOptions } from '../read-options';
import { namedColumns } from '../table/find-column';
import type { Rows } from '../table/rows';
import { findSeparator } from '../table/separator';
import { guessCodePage } from '../text/code-page';
import { decodeText, markedEncoding } from '../text/decode';
import { isSidecar } from '../text/sidecars';
import { cellText, RecordScanner } from './record-scanner';
import { headOf, type StreamedFile } from './streamed-file';

/** Enough to see past any usual title block, and to tell the columns apart. */
const HEAD_BYTES = 2 ** 16;
/** The reader says these of a file as a whole. Whatever else it says of the head, it says again of those rows' parts. */
const OF_THE_LAYOUT = ['title-rows', 'encoding-guessed'];

/** How a file of delimited text is laid out, as the ordinary reader finds from its start. */
export interface TextLayout {
  /** The first rows. */
  head: Rows;
  notices: Notice[];
  /** Absent for UTF-8. */
  encoding?: string;
  separator: string;
  /** The line of the first row, from 1. */
  firstLine: number;
  /** For each column of `head`, its place among a record's cells. */
  cellOfColumn: number[];
}

/** The start of a file, in whole lines. Undefined unless it may be delimited text. */
export async function textHeadOf(file: StreamedFile, byteCount = HEAD_BYTES): Promise<InputFile | undefined> {
  const bytes = await headOf(file, byteCount);
  const lineEnd = bytes.length < byteCount ? -1 : bytes.findLastIndex((byte) => byte === 10 || byte === 13);
  const end = lineEnd < 0 ? bytes.length : lineEnd + (markedEncoding(bytes) === 'utf-16le' ? 2 : 1);
  const head = { name: file.name, bytes: bytes.subarray(0, end) };
  return isSidecar(head) || isZip(bytes) || formatOf(head).name !== 'a table' ? undefined : head;
}

function encodingOf(bytes: Uint8Array, options: ReadOptions): string {
  const stated = markedEncoding(bytes) ?? options.encoding;
  if (stated) return stated;
  return new TextDecoder().decode(bytes).includes('\ufffd') ? guessCodePage(bytes) : 'utf-8';
}

/** Finds each column among the records' cells. Undefined when the reader saw other rows than the scanner does. */
function locateColumns(head: Rows, text: string, separator: string): number[] | undefined {
  const cellsOfLine = new Map<number, string[]>();
  const scanner: RecordScanner = new RecordScanner(separator, () => {
    const cells = Array.from({ length: scanner.cellCount }, (_, cell) => cellText(scanner, cell));
    cellsOfLine.set(scanner.line, cells);
  });
  scanner.push(new TextEncoder().encode(text), true);
  const records = Array.from(head.lines ?? [], (line) => cellsOfLine.get(line) ?? []);
  const width = Math.max(head.names.length, ...records.map((cells) => cells.length));
  const bare = (cell: unknown): string => String(cell ?? '').replace(/[\s\0"]/g, '');
  let cell = -1;
  const cells = head.columns.map((column) => {
    do cell++;
    while (cell < width && !records.every((record, row) => bare(record[cell]) === bare(column[row])));
    return cell;
  });
  return cell < width && records.length > 0 ? cells : undefined;
}

/** Undefined for a file that has to be read whole: another format, or text that the reader has to mend first. */
export async function textLayoutOf(
  file: StreamedFile,
  options: ReadOptions,
  beside: InputFile[],
): Promise<TextLayout | undefined> {
  const notices: Notice[] = [];
  try {
    const start = await textHeadOf(file);
    if (!start) return undefined;
    const head = await readRows(start, options, (notice) => notices.push(notice), beside);
    const text = decodeText(start, options);
    const separator = findSeparator(text.replace(/\r\n?/g, '\n'), options.separator);
    const encoding = encodingOf(start.bytes, options);
    // Another vehicle's title may come anywhere below.
    const labels = head.title?.map((line) => line.replace(/[:=].*|\s\S*\d.*/, '')) ?? [];
    if (namedColumns({ ...head, names: labels }, 'vehicle').length > 0 && file.size < LIMITS.textBytes)
      return undefined;
    if (head.parts || !/^[\t -~]$/.test(separator) || encoding.startsWith('utf-32')) return undefined;
    const cellOfColumn = locateColumns(head, text, separator);
    return (
      cellOfColumn && {
        head,
        notices: notices.filter(({ code }) => OF_THE_LAYOUT.includes(code)),
        encoding: encoding === 'utf-8' ? undefined : encoding,
        separator,
        firstLine: head.lines?.[0] ?? 1,
        cellOfColumn,
      }
    );
  } catch (error) {
    // Reading it whole says what is wrong, in the same words as for a small file.
    if (error instanceof OmmgpsError && file.size < 16 * HEAD_BYTES) return undefined;
    throw error;
  }
}

/** A header that gives any rows of the file the columns of its head, whatever stood above them. */
export function headerLine({ head, cellOfColumn, separator }: TextLayout): string {
  // Cells beyond the file's own header must stay beyond ours, for the reader to warn of them.
  const count = head.names.findLastIndex((name, c) => c === 0 || !head.hasHeader || name !== `column_${c + 1}`) + 1;
  const cells = new Array<string>(cellOfColumn[count - 1] + 1).fill('');
  head.names.slice(0, count).forEach((name, c) => {
    cells[cellOfColumn[c]] = /^\w+$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
  });
  return `${cells.join(separator)}\n`;
}
