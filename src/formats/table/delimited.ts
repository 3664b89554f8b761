import Papa from 'papaparse';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import { TableBuilder } from './builder';
import { fixedWidthCuts, splitAtCuts } from './fixed-width';
import { isPlain, splitPlain, type RecordSink } from './plain-records';
import { mendPreamble } from './preambles';
import { endsMidRow } from './ragged-rows';
import { findSeparator } from './separator';
import type { Table } from './table';

/** Papa Parse's own chunks all stay in memory until the last is done, so the text is cut here. */
const CHUNK_CHARACTERS = 2 ** 15;
/** How far a quoted cell may run on over line ends before its quotation mark is taken to be a stray one. */
const LONGEST_CHUNK_CHARACTERS = 2 ** 18;

const withUnixLineEnds = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);
const unquote = (cell: string): string => cell.replace(/^"(.*)"$/, '$1');

/** The place just after the first line end at or beyond `from`. */
function nextLineStart(text: string, from: number): number {
  const lineEnd = /\r\n?|\n/g;
  lineEnd.lastIndex = from;
  return lineEnd.test(text) ? lineEnd.lastIndex : text.length;
}

function countLines(text: string): number {
  let count = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) if (text[at + 1] !== '\n') count++;
  return count;
}

/** Passes records on with the numbers of their lines. */
class NumberedRecords implements RecordSink {
  private line = 1;

  constructor(
    private readonly builder: TableBuilder,
    private readonly lineNumbers: ArrayLike<number> = [],
  ) {}

  addRecord(cells: string[]): void {
    const line = this.line++;
    this.builder.add(cells, line < this.lineNumbers.length ? this.lineNumbers[line] : line);
  }

  /** Their cells may hold line ends. */
  addAll(records: string[][]): void {
    for (const cells of records) {
      this.addRecord(cells);
      for (const cell of cells) if (cell.includes('\n')) this.line += cell.split('\n').length - 1;
    }
  }
}

function splitOneLine(line: string, delimiter: string): string[] {
  // In a column that is just wide enough, a minus sign takes the place of the space.
  if (delimiter === ' ')
    return (line.replace(/(?<=\.\d{4,})(?=-\d+\.\d)/g, ' ').match(/"[^"]*"|\S+/g) ?? []).map(unquote);
  if (!line.includes('"')) return line.split(delimiter);
  const { data, errors } = Papa.parse<string[]>(line, { delimiter, newline: '\n' });
  return errors.length === 0 ? data[0] : line.split(delimiter).map(unquote);
}

/** Reads the chunk at `start`. Where quotes do not pair up, and would swallow rows, each line is a record. */
function readChunk(
  text: string,
  start: number,
  delimiter: string,
  cuts: number[] | undefined,
  records: NumberedRecords,
): { end: number; stray: boolean } {
  for (let size = CHUNK_CHARACTERS; ; size *= 2) {
    const end = nextLineStart(text, start + size);
    const lines = withUnixLineEnds(text.slice(start, end));
    const chunk = lines.endsWith('\n') ? lines.slice(0, -1) : lines;
    const byLine = (): string[][] =>
      chunk.split('\n').map((line) => (cuts ? splitAtCuts(line, cuts) : splitOneLine(line, delimiter)));
    let stray = false;
    if (cuts || delimiter === ' ') records.addAll(byLine());
    else if (isPlain(chunk, delimiter)) splitPlain(chunk, delimiter, records);
    else {
      const { data, errors } = Papa.parse<string[]>(chunk, { delimiter, newline: '\n' });
      stray = errors.length > 0;
      if (stray && errors[0].code === 'MissingQuotes' && end < text.length && size < LONGEST_CHUNK_CHARACTERS) continue;
      records.addAll(stray ? byLine() : data);
    }
    return { end, stray };
  }
}

/** CSV, TSV and their kin. */
export function delimitedTable(
  source: string,
  name: string,
  options: ReadOptions,
  notify: Notify,
  lineNumbers?: ArrayLike<number>,
): Table {
  // Some loggers pad their cells with zero bytes.
  const unpadded = source.replaceAll('\0', '');
  const head = unpadded.slice(0, 2000);
  if ([...head].filter((character) => character < '\t').length > head.length / 100) {
    const remedy = msg`Give CSV, xlsx or another of the formats in the documentation.`;
    throw new OmmgpsError('unknown-format', msg`This is a binary file, not a table.`, remedy, { file: name });
  }
  const mended = mendPreamble(unpadded);
  const start = withUnixLineEnds(mended.slice(0, LONGEST_CHUNK_CHARACTERS));
  const separator = findSeparator(start, options.separator);
  const cuts = options.separator ? undefined : fixedWidthCuts(start, separator);
  const text = mended.replace(/^"?sep=.*/i, '');

  const builder = new TableBuilder(name, separator === '\t' ? 'TSV' : 'CSV', countLines(text));
  const records = new NumberedRecords(builder, lineNumbers);
  let hasStrayQuotes = false;
  for (let at = 0; at < text.length;) {
    const { end, stray } = readChunk(text, at, separator, cuts, records);
    hasStrayQuotes ||= stray;
    at = end;
  }
  if (hasStrayQuotes) {
    const message = msg`Some quotation marks do not pair up. Around them, each line was read as one row.`;
    notify(notice('warning', 'stray-quotes', message, { file: name }));
  }
  const table = builder.finish(options, notify);
  if (!/[\r\n]/.test(text.slice(-1)) && endsMidRow(table)) {
    const message = msg`The file seems to be cut off in its last row, on line ${table.lines?.[table.rowCount - 1] ?? ''}. If it should be longer, copy it again.`;
    notify(notice('warning', 'cut-off', message, { file: name }));
  }
  return table;
}
