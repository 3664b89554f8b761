import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import type { Notify } from '../../../engine/notices';
import type { InputFile } from '../../input-file';
import type { ReadOptions } from '../../read-options';
import { trimCells } from '../../features/source-layer';
import { numberColumn } from '../../table/numbers';
import type { Table } from '../../table/table';
import { readTable } from '../table/read-table';

/** A city's stop times run to hundreds of megabytes, and as cells they would take ten times that. */
const PIECE_BYTES = 2 ** 22;
const LINE_FEED = 10;

/** One of a feed's files, with its columns under their GTFS names. */
export async function openTable(file: InputFile, options: ReadOptions, notify: Notify): Promise<Table> {
  const table = trimCells(await readTable(file, options, notify));
  return { ...table, names: table.names.map((name) => name.trim().toLowerCase().replace(/[ -]/g, '_')) };
}

/** The same in pieces, each with the header. A file with no rows gives none. */
export async function* tablePieces(file: InputFile, options: ReadOptions, notify: Notify): AsyncGenerator<Table> {
  const { name, bytes } = file;
  const lineAfter = (at: number): number => bytes.indexOf(LINE_FEED, at) + 1 || bytes.length;
  const header = bytes.subarray(0, lineAfter(0));
  const isWide = header.includes(0);
  if (isWide || bytes.length <= PIECE_BYTES) {
    const hasRows = /\S\s*[\r\n]\s*\S/.test(new TextDecoder().decode(bytes.subarray(0, 2 ** 12)).replaceAll('\0', ''));
    if (hasRows) yield await openTable(file, options, notify);
    return;
  }
  for (let start = header.length, end = start; start < bytes.length; start = end) {
    end = start + 2 * PIECE_BYTES < bytes.length ? lineAfter(start + PIECE_BYTES) : bytes.length;
    const piece = new Uint8Array(header.length + end - start);
    piece.set(header);
    piece.set(bytes.subarray(start, end), header.length);
    yield await openTable({ name, bytes: piece }, options, notify);
  }
}

function columnOf(table: Table, name: string): number {
  if (table.names.includes(name)) return table.names.indexOf(name);
  const remedy = msg`Give the feed’s file as it was published.`;
  throw new OmmgpsError('missing-column', msg`The GTFS column ${name} is missing.`, remedy, { file: table.name });
}

export function numbersOf(table: Table, name: string): Float64Array {
  return numberColumn(table, columnOf(table, name));
}

/** Reads a column as text, which is empty where there is no cell or no such column. */
export function textsOf(table: Table, name: string, need?: 'required'): (row: number) => string {
  const cells = table.columns[need ? columnOf(table, name) : table.names.indexOf(name)] ?? [];
  return (row) => String(cells[row] ?? '');
}
