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

/** Finds and sorts the records that are stored one after another. Those of equal order keep their sequence. */
export function sortRecords(bytes: Uint8Array): Records {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const endOf = (at: number): number => at + RECORD_HEAD_BYTES + view.getUint32(at + 8, true);
  let count = 0;
  for (let at = 0; at < bytes.length; at = endOf(at)) count++;
  const records = {
    bytes,
    order: new Float64Array(count),
    starts: new Uint32Array(count),
    ends: new Uint32Array(count),
  };
  for (let i = 0, at = 0; i < count; i++) {
    records.order[i] = view.getFloat64(at, true);
    records.starts[i] = at + RECORD_HEAD_BYTES;
    records.ends[i] = at = endOf(at);
  }
  return isInOrder(records.order) ? records : pickRecords(records, rowsInOrder(records.order));
}
