import type { OrderedLayer } from '../../formats/write/ordered-layer';
import type { Layer, LayerSpec } from '../../reports/layer';
import { readBlob } from './blobs';
import { sortRecords } from './records';
import { unpackRows } from './row-codec';

/** A layer that a browser holds outside the tab's memory. It passes between threads without being copied. */
export interface StoredLayer {
  spec: LayerSpec;
  rowCount: number;
  multipart: boolean;
  /** Each holds the records of a run of rows. */
  runs: Blob[];
}

export function openStored({ spec, multipart, runs }: StoredLayer): OrderedLayer {
  function* layers(): Generator<Layer> {
    for (const run of runs) yield unpackRows(sortRecords(readBlob(run)), spec);
  }
  return { spec, multipart, runs: layers() };
}
