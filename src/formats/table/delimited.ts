import Papa from 'papaparse';
import { OmmgpsError } from '../../engine/errors';
import type { Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import { TableBuilder } from './builder';
import { findSeparator } from './separator';
import type { Table } from './table';

const CHUNK_CHARACTERS = 2 ** 20;

function splitOnSpaces(line: string): string[] {
  return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
}

/** False when the quotes do not pair up, which would swallow the rows that follow. */
function addRecords(text: string, delimiter: string, builder: TableBuilder): boolean {
  const quoted = text.includes('"');
  let line = 1;
  let sound = true;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    chunkSize: CHUNK_CHARACTERS,
    chunk: ({ data, errors }: Papa.ParseResult<string[]>, parser: Papa.Parser) => {
      // A fault in the row beyond the data is only a chunk's edge.
      sound &&= errors.every((error) => (error.row ?? 0) >= data.length);
      if (!sound) return parser.abort();
      for (const cells of data) {
        builder.add(cells, line++);
        if (quoted) for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
      }
    },
    complete: () => undefined,
  } as Papa.ParseConfig<string[]>);
  return sound;
}

function splitOneLine(line: string, delimiter: string): string[] {
  if (delimiter === ' ') return splitOnSpaces(line);
  if (!line.includes('"')) return line.split(delimiter);
  const { data, errors } = Papa.parse<string[]>(line, { delimiter, newline: '\n' });
  return errors.length === 0 ? data[0] : line.split(delimiter).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
}

/** CSV, TSV and their kin. */
export function delimitedTable(source: string, name: string, options: ReadOptions, notify: Notify): Table {
  const head = source.slice(0, 2000);
  if ([...head].filter((character) => character < '\t').length > head.length / 100) {
    const remedy = 'Give CSV, xlsx or another of the formats in the documentation.';
    throw new OmmgpsError('unknown-format', 'This is a binary file, not a table.', remedy, { file: name });
  }
  const unified = source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
  const separator = findSeparator(unified, options.separator);
  const text = unified.replace(/^"?sep=.*/i, '');
  const format = separator === '\t' ? 'TSV' : 'CSV';

  let builder = new TableBuilder(name, format);
  if (separator === ' ' || !addRecords(text, separator, builder)) {
    if (separator !== ' ') {
      const message = 'Quotation marks do not pair up, so each line was read as one row.';
      notify({ level: 'warning', code: 'stray-quotes', message, file: name });
    }
    builder = new TableBuilder(name, format);
    text.split('\n').forEach((line, i) => builder.add(splitOneLine(line, separator), i + 1));
  }
  return builder.finish(options, notify);
}
