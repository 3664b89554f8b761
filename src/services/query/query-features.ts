import { batchesOf, mapConcurrently } from '../batches';
import type { Params } from '../connection';
import type { Feature, FeatureSet, SpatialReference } from '../rest-types';
import { incomplete, objectIdOf } from './query-ids';
import type { ServiceLayer } from './service-layer';

interface QueriedFeatures {
  /** In the order of the ids. One that was deleted in the meantime is absent. */
  features: Feature[];
  spatialReference?: SpatialReference;
}

/** Asking by id needs no paging from the server, and shows whether everything came. */
export async function queryFeatures(
  layer: ServiceLayer,
  ids: number[],
  params: Params,
  progress?: (done: number, total: number) => void,
): Promise<QueriedFeatures> {
  const { connection } = layer;
  const found = new Map<number, Feature>();
  let spatialReference: SpatialReference | undefined;

  const readBatch = async (batch: number[]): Promise<void> => {
    let wanted = batch;
    let failedTries = 0;
    while (wanted.length > 0) {
      const page = await connection.json<FeatureSet>('/query', { ...params, objectIds: wanted.join(',') }, 'post');
      spatialReference ??= page.spatialReference;
      for (const feature of page.features ?? []) found.set(objectIdOf(layer, feature), feature);
      const left = wanted.filter((id) => !found.has(id));
      if (left.length < wanted.length) failedTries = 0;
      else if (page.features?.length === 0 && !page.exceededTransferLimit) return;
      else if (!(await connection.backOff(failedTries++))) throw incomplete(layer, found.size, ids.length);
      wanted = left;
    }
  };
  await mapConcurrently(batchesOf(ids, layer.pageSize), readBatch, progress);
  return { features: ids.flatMap((id) => found.get(id) ?? []), spatialReference };
}
