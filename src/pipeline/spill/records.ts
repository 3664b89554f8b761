import { viewOf } from '../../formats/write/byte-writer';
import { isInOrder, rowsInOrder } from '../../reports/parts/layer-part';

/** A record's bytes follow its order, as a double, and their count, in four bytes. */
export const RECORD_HEAD_BYTES = 12;

/** Records in their order. Record `i` is `bytes` from `starts[i]` to `ends[i]`. */
export interface Records {
  bytes: Uint8Array;
  order: Float64Array;
  starts: Uint32Array;
  ends: Uint32Array;
}

/** The records at some indexes. */
export function pickRecords({ bytes, order, starts, ends }: Records, indexes: ArrayLike<number>): Records {
  const count = indexes.length;
  const picked = {
    bytes,
    order: new Float64Array(count),
    starts: new Uint32Array(count),
    ends: new Uint32Array(count),
  };
  for (let i = 0; i < count; i++) {
    picked.order[i] = order[indexes[i]];
    picked.starts[i] = starts[indexes[i]];
    picked.ends[i] = ends[indexes[i]];
  }
  return picked;
}

const endOfRecord = (view: DataView, at: number): number => at + RECORD_HEAD_BYTES + view.getUint32(at + 8, true);

function countRecords(view: DataView): number {
  let count = 0;
  for (let at = 0, size = view.byteLength; at < size; at = endOfRecord(view, at)) count++;
  return count;
}

function locateRecords(view: DataView, { order, starts, ends }: Records): void {
  for (let i = 0, at = 0; i < order.length; i++) {
    order[i] = view.getFloat64(at, true);
    starts[i] = at + RECORD_HEAD_BYTES;
    ends[i] = at = endOfRecord(view, at);
  }
}

/** Finds and sorts the records that are stored one after another. Those of equal order keep their sequence. */
export function sortRecords(bytes: Uint8Array): Records {
  const view = viewOf(bytes);
  const count = countRecords(view);
  const records = {
    bytes,
    order: new Float64Array(count),
    starts: new Uint32Array(count),
    ends: new Uint32Array(count),
  };
  locateRecords(view, records);
  return isInOrder(records.order) ? records : pickRecords(records, rowsInOrder(records.order));
}
