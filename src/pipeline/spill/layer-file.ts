import { ByteWriter, viewOf } from '../../formats/write/byte-writer';
import { csvHeader, CsvRows } from '../../formats/write/csv';
import { writeOrdered, type OutputFormat } from '../../formats/write/write-layer';
import { columnNamed } from '../../reports/layer';
import type { LayerPart } from '../../reports/parts/layer-part';
import { LayerSchema } from '../../reports/parts/schema';
import { beginRow, LayerSpool } from './layer-spool';
import { RecordStore } from './record-store';
import type { Records } from './records';

/** One layer's file, made from parts in any order and in flat memory. */
export interface LayerFile {
  add(part: LayerPart): void;
  /** The file, once every part has been added. */
  chunks(): Iterable<Uint8Array>;
  /** Frees its temporary file. */
  close(): void;
}

const [QUOTE, LINE_END] = [...'"\n'].map((character) => character.charCodeAt(0));
const encoder = new TextEncoder();
const MOST_LINES_A_RECORD = 256;
/** Small enough for its memory to be used again, and not asked of the system anew. */
const CHUNK_BYTES = 2 ** 15;

/**
 * A record starts with its count of fields: a later trip may bring more columns, which it then needs commas for.
 * @param mostGap lines share a record where their orders differ by no more than this, so that none can come between them.
 */
function storeLines(store: RecordStore, rows: CsvRows, order: Float64Array, fieldCount: number, mostGap: number): void {
  for (let row = 0; row < order.length;) {
    const end = Math.min(order.length, row + MOST_LINES_A_RECORD);
    beginRow(store, order[row]);
    store.out.uint32(fieldCount);
    do {
      rows.writeNext(store.out);
      store.out.byte(LINE_END);
      row++;
    } while (row < end && order[row] >= order[row - 1] && order[row] - order[row - 1] <= mostGap);
    store.end();
  }
}

function addCommas(out: ByteWriter, lines: Uint8Array, count: number): void {
  for (let i = 0, isQuoted = false; i < lines.length; i++) {
    if (lines[i] === QUOTE) isQuoted = !isQuoted;
    if (lines[i] === LINE_END && !isQuoted) out.text(','.repeat(count));
    out.byte(lines[i]);
  }
}

function* joinLines({ bytes, starts, ends }: Records, fieldCount: number, out: ByteWriter): Generator<Uint8Array> {
  const view = viewOf(bytes);
  for (let i = 0; i < starts.length; i++) {
    const lacking = fieldCount - view.getUint32(starts[i], true);
    if (lacking > 0) addCommas(out, bytes.subarray(starts[i] + 4, ends[i]), lacking);
    else out.copy(view, starts[i] + 4, ends[i]);
    if (out.length < CHUNK_BYTES && i + 1 < starts.length) continue;
    yield out.written.slice();
    out.length = 0;
  }
}

/** A line of CSV does not depend on the types of its columns, so it is made at once, and only sorted later. */
function csvFile(): LayerFile {
  const store = new RecordStore();
  const schema = new LayerSchema();
  const rows = new CsvRows();
  return {
    add(part) {
      schema.addFields(part.spec);
      const fields = schema.partFields;
      const columns = fields.map(({ name }) => columnNamed(part, name) ?? []);
      rows.start({ ...part, spec: { ...part.spec, fields }, columns });
      // Only a position's order is its own: it is its row of the input.
      storeLines(store, rows, part.order, fields.length, part.spec.id === 'positions' ? 1 : 0);
    },
    *chunks() {
      const { spec } = schema;
      yield encoder.encode(csvHeader(spec));
      const out = new ByteWriter();
      for (const bucket of store.bucketNumbers) yield* joinLines(store.read([bucket]), spec.fields.length, out);
    },
    close: () => store.close(),
  };
}

function spooledFile(format: OutputFormat): LayerFile {
  const spool = new LayerSpool();
  let rowCount = 0;
  return {
    add(part) {
      // GPX has one track a trip, whatever the order of the input's rows.
      const byTrip = format === 'gpx' && part.spec.id === 'positions';
      spool.add(byTrip ? { ...part, order: new Float64Array(part.rowCount).fill(rowCount) } : part);
      rowCount += part.rowCount;
    },
    *chunks() {
      for (const text of writeOrdered(spool.layer, format)) yield encoder.encode(text);
    },
    close: () => spool.close(),
  };
}

export function createLayerFile(format: OutputFormat): LayerFile {
  return format === 'csv' ? csvFile() : spooledFile(format);
}
