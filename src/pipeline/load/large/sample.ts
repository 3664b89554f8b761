import { ByteWriter } from '../../../formats/write/byte-writer';
import { RECORD_HEAD_BYTES, sortRecords, type Records } from '../../spill/records';
import type { SeriesIndex } from './series-index';

const SAMPLED_RUNS = 12;
const BLOCK_BYTES = 2 ** 20;

/**
 * About `byteCount` of a large input, on which to decide how it is read. It is runs of one series' rows, from all over
 * the input: the start of a file may hold one day, one vehicle, or one row of each.
 */
export function sampleOf({ series, store, rows, bytes }: SeriesIndex, byteCount: number): Records {
  const period = Math.ceil(rows / SAMPLED_RUNS);
  const runRows = Math.ceil((rows * byteCount) / bytes / SAMPLED_RUNS);
  const out = new ByteWriter();
  let before = 0;
  for (const { number, rows: count } of series) {
    let row = before;
    before += count;
    if (row % period >= runRows && (row % period) + count <= period) continue;
    for (const block of store.blocks(number, BLOCK_BYTES)) {
      for (let i = 0; i < block.starts.length; i++, row++) {
        if (row % period < runRows)
          out.append(block.bytes.subarray(block.starts[i] - RECORD_HEAD_BYTES, block.ends[i]));
      }
    }
  }
  return sortRecords(out.written);
}
