import { isMultipart, type OrderedLayer } from '../../formats/write/ordered-layer';
import { columnNamed, type Layer } from '../../reports/layer';
import type { LayerPart } from '../../reports/parts/layer-part';
import { LayerSchema } from '../../reports/parts/schema';
import { toBlob } from './blobs';
import { RecordStore } from './record-store';
import { packRow, unpackRows } from './row-codec';
import type { StoredLayer } from './stored-layer';

/** A row's order counts rows of the input, and the output of this many is sorted in memory at a time. */
const ORDERS_PER_BUCKET = 8192;

export const bucketOf = (order: number): number => Math.floor(order / ORDERS_PER_BUCKET);

/** Keeps a layer's parts on disk until the last has settled its fields, and gives its rows back in order. */
export class LayerSpool {
  private readonly store = new RecordStore();
  private readonly schema = new LayerSchema();
  private multipart = false;
  private rowCount = 0;

  add(part: LayerPart): void {
    this.schema.add(part);
    this.rowCount += part.rowCount;
    this.multipart ||= isMultipart(part);
    const columns = this.schema.partNames.map((name) => columnNamed(part, name) ?? []);
    for (let row = 0; row < part.order.length; row++) {
      this.store.begin(bucketOf(part.order[row]), part.order[row]);
      packRow(this.store.out, part, columns, row);
      this.store.end();
    }
  }

  get layer(): OrderedLayer {
    const { store, multipart } = this;
    const { spec } = this.schema;
    function* runs(): Generator<Layer> {
      for (const bucket of store.bucketNumbers) yield unpackRows(store.read([bucket]), spec);
    }
    return { spec, multipart, runs: { [Symbol.iterator]: runs } };
  }

  /** Closes the spool. */
  toStored(): StoredLayer {
    const { store, multipart, rowCount } = this;
    const runs = store.bucketNumbers.map((bucket) => toBlob(store.read([bucket]).bytes));
    this.close();
    return { spec: this.schema.spec, rowCount, multipart, runs };
  }

  close(): void {
    this.store.close();
  }
}
