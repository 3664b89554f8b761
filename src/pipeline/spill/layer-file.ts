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

const [COMMA, LINE_END] = [...',\n'].map((character) => character.charCodeAt(0));
const encoder = new TextEncoder();

/** Each starts with its count of fields: a later trip may bring more columns, which it then needs commas for. */
function storeLines(store: RecordStore, rows: CsvRows, order: Float64Array, fieldCount: number): void {
  for (let row = 0; row < order.length; row++) {
    beginRow(store, order[row]);
    store.out.uint32(fieldCount);
    rows.writeNext(store.out);
    store.end();
  }
}

function joinLines({ bytes, starts, ends }: Records, fieldCount: number): Uint8Array {
  const [view, out] = [viewOf(bytes), new ByteWriter()];
  out.reserve(bytes.length);
  for (let i = 0; i < starts.length; i++) {
    out.copy(view, starts[i] + 4, ends[i]);
    for (let count = view.getUint32(starts[i], true); count < fieldCount; count++) out.byte(COMMA);
    out.byte(LINE_END);
  }
  return out.written;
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
      storeLines(store, rows, part.order, fields.length);
    },
    *chunks() {
      const { spec } = schema;
      yield encoder.encode(csvHeader(spec));
      for (const bucket of store.bucketNumbers) yield joinLines(store.read([bucket]), spec.fields.length);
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
