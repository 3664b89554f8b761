import { writeOrdered, type OutputFormat } from '../../formats/write/write-layer';
import type { LayerPart } from '../../reports/parts/layer-part';
import { CsvFile, type EarlyFile } from './csv-file';
import { LayerSpool } from './layer-spool';

/** One layer's file, made from parts in any order and in flat memory. */
export interface LayerFile {
  add(part: LayerPart): void;
  /** The file, once every part has been added, less what was written early. A chunk is the caller's to keep. */
  chunks(): Iterable<Uint8Array>;
  /** Frees its temporary file. */
  close(): void;
}

const encoder = new TextEncoder();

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

/** @param early takes the start of the file while parts still come, where the format and their order allow it. */
export function createLayerFile(format: OutputFormat, early?: EarlyFile): LayerFile {
  return format === 'csv' ? new CsvFile(early) : spooledFile(format);
}
