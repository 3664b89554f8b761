import { OmmgpsError } from '../../../engine/errors';
import type { Notify } from '../../../engine/notices';
import { lastAtOrBelow } from '../../../engine/search-sorted';
import type { Trip } from '../../../engine/trip';
import type { Witnesses } from '../../../formats/evidence/inquiry';
import type { InputFile } from '../../../formats/input-file';
import { readRows } from '../../../formats/inputs/read-rows';
import { tripsOfTables, type Settled } from '../../../formats/inputs/read-tables';
import type { ReadOptions } from '../../../formats/read-options';
import type { Recognition } from '../../../formats/recognition';
import { headerLine } from '../../../formats/streamed/text-layout';
import type { Rows } from '../../../formats/table/rows';
import { ByteWriter, viewOf } from '../../../formats/write/byte-writer';
import type { Records } from '../../spill/records';
import { SERIES_BYTES, seriesNumberAt, type TextFile } from './series-index';

const [LINE_FEED, RETURN] = [10, 13];

export interface PartTrip {
  /** Its `inputOrder` holds lines of the whole input. */
  trip: Trip;
  seriesNumber: number;
}

export interface Part {
  trips: PartTrip[];
  recognised: Recognition[];
  settled: Settled;
}

/** Appends the records' text to `out`, and the number in the file of each of its lines to `lineNumbers`. */
function copyLines(
  { bytes, order, starts, ends }: Records,
  linesBefore: number,
  out: ByteWriter,
  lineNumbers: number[],
): void {
  const view = viewOf(bytes);
  for (let i = 0; i < order.length; i++) {
    out.copy(view, starts[i] + SERIES_BYTES, ends[i]);
    let line = (order[i] - linesBefore) >>> 0;
    lineNumbers.push(line);
    // Where the next record is on the next line, this one has no line end inside it.
    if (i + 1 < order.length && order[i + 1] === order[i] + 1) continue;
    for (let at = starts[i] + SERIES_BYTES; at < ends[i] - 1; at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) lineNumbers.push(++line);
    }
  }
}

/** Some of a file's records as a small file of their own, written over what `out` held. */
function excerptOf(records: Records, { file, layout, linesBefore }: TextFile, out: ByteWriter): InputFile {
  out.length = 0;
  out.text(headerLine(layout));
  const lineNumbers = [0, 1];
  copyLines(records, linesBefore, out, lineNumbers);
  return { name: file.name, bytes: out.written, lineNumbers };
}

function recordsOfFile({ bytes, order, starts, ends }: Records, file: TextFile, next?: TextFile): Records | undefined {
  const first = lastAtOrBelow(order, file.linesBefore) + 1;
  const end = next ? lastAtOrBelow(order, next.linesBefore) + 1 : order.length;
  if (first === end) return undefined;
  return {
    bytes,
    order: order.subarray(first, end),
    starts: starts.subarray(first, end),
    ends: ends.subarray(first, end),
  };
}

/** Fills `orders` with the lines of the whole input that a file's rows are on. */
function putOrders(orders: Uint32Array, lines: ArrayLike<number> | undefined, linesBefore: number): void {
  for (let row = 0; row < orders.length; row++) orders[row] = linesBefore + (lines?.[row] ?? 0);
}

function ordersOfRows(rows: Uint32Array, orderOfRow: Uint32Array): Uint32Array {
  const orders = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) orders[i] = orderOfRow[rows[i]];
  return orders;
}

/** Reads records with the ordinary reader, as if each file held no others. */
export class PartReader {
  /** How the sample was read. Until it is set, each part is recognised anew. */
  settled?: Settled;
  private readonly excerpt = new ByteWriter();

  constructor(
    private readonly files: TextFile[],
    private readonly options: ReadOptions,
    private readonly beside: InputFile[],
    private readonly witnesses?: Witnesses,
  ) {}

  /** Undefined when none of the records is a row: all are remarks, blank, or repeats of the header. */
  async read(records: Records, notify: Notify = () => undefined): Promise<Part | undefined> {
    const tables: Rows[] = [];
    const linesBefore: number[] = [];
    for (const [place, file] of this.files.entries()) {
      const own = recordsOfFile(records, file, this.files.at(place + 1));
      const table = own && (await this.readExcerpt(own, file, notify));
      if (!table) continue;
      tables.push(table);
      linesBefore.push(file.linesBefore);
    }
    if (tables.length === 0) return undefined;
    const orderOfRow = new Uint32Array(tables.reduce((sum, { rowCount }) => sum + rowCount, 0));
    let end = 0;
    tables.forEach(({ rowCount, lines }, t) =>
      putOrders(orderOfRow.subarray(end, (end += rowCount)), lines, linesBefore[t]),
    );

    const { trips, recognised, settled } = await tripsOfTables(tables, this.options, notify, {
      settled: this.settled,
      witnesses: this.witnesses,
    });
    const placed = trips.map((trip) => {
      const inputOrder = ordersOfRows(trip.inputOrder ?? new Uint32Array(), orderOfRow);
      const seriesNumber = seriesNumberAt(records, lastAtOrBelow(records.order, inputOrder[0]));
      return { trip: { ...trip, inputOrder }, seriesNumber };
    });
    return { trips: placed, recognised, settled };
  }

  private async readExcerpt(records: Records, file: TextFile, notify: Notify): Promise<Rows | undefined> {
    const { head, separator, encoding } = file.layout;
    const options = { ...this.options, separator, encoding: encoding ? 'utf-8' : this.options.encoding };
    try {
      const rows = await readRows(excerptOf(records, file, this.excerpt), options, notify, this.beside);
      // What is learnt from the names is kept with their array.
      const names = rows.names.join('\n') === head.names.join('\n') ? head.names : rows.names;
      return { ...rows, names, hasHeader: head.hasHeader, decimalMark: head.decimalMark ?? rows.decimalMark };
    } catch (error) {
      if (error instanceof OmmgpsError && error.code === 'empty-input') return undefined;
      throw error;
    }
  }
}
