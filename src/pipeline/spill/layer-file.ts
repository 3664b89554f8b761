import { ByteWriter } from '../../formats/write/byte-writer';
import { csvHeader, CsvRows } from '../../formats/write/csv';
import { writeOrdered, type OutputFormat } from '../../formats/write/write-layer';
import { columnNamed } from '../../reports/layer';
import type { LayerPart } from '../../reports/parts/layer-part';
import { LayerSchema } from '../../reports/parts/schema';
import { LayerSpool, storeRows } from './layer-spool';
import { RecordStore } from './record-store';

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

/** A line of CSV does not depend on the types of its columns, so it is made at once, and only sorted later. */
function csvFile(): LayerFile {
  const store = new RecordStore();
  const schema = new LayerSchema();
  return {
    add(part) {
      schema.addFields(part.spec);
      const fields = schema.partFields;
      const columns = fields.map(({ name }) => columnNamed(part, name) ?? []);
      const rows = new CsvRows({ ...part, spec: { ...part.spec, fields }, columns });
      storeRows(store, part, (out, row) => {
        // A later trip may bring more columns, which this line then needs commas for.
        out.uint32(fields.length);
        rows.write(out, row);
      });
    },
    *chunks() {
      const { spec } = schema;
      yield encoder.encode(csvHeader(spec));
      for (const bucket of store.bucketNumbers) {
        const { bytes, starts, ends } = store.read([bucket]);
        const view = new DataView(bytes.buffer, bytes.byteOffset);
        const out = new ByteWriter();
        out.reserve(bytes.length);
        for (let i = 0; i < starts.length; i++) {
          out.append(bytes.subarray(starts[i] + 4, ends[i]));
          for (let count = view.getUint32(starts[i], true); count < spec.fields.length; count++) out.byte(COMMA);
          out.byte(LINE_END);
        }
        yield out.written;
      }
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
