import { OmmgpsError } from '../../engine/errors';
import { batchesOf } from '../batches';
import { isAuthFailure, type Failure } from '../failure';
import { queryIds } from '../query/query-ids';
import type { ServiceLayer } from '../query/service-layer';
import type { EditReply } from '../rest-types';

const LARGEST_BATCH = 250;

/**
 * Deletes features that `where` selects, and takes each from `ids` once it is gone. Returns why some are left, if
 * the service refused them; throws if it cannot be reached.
 */
export async function deleteFeatures(
  target: ServiceLayer,
  ids: Set<number>,
  where: string,
): Promise<OmmgpsError | undefined> {
  const { connection } = target;
  for (let failedTries = 0; ids.size > 0;) {
    const before = ids.size;
    let failure: Failure | undefined;
    let refusal: Failure = { code: 1000, message: 'no reason given' };
    for (const batch of batchesOf([...ids], LARGEST_BATCH)) {
      const params = { deletes: batch.join(','), rollbackOnFailure: 'false' };
      const outcome = await connection.edit<EditReply>('/applyEdits', params);
      failure = outcome.failure;
      if (outcome.failure) break;
      for (const { success, objectId, error } of outcome.body.deleteResults ?? []) {
        if (success) ids.delete(Number(objectId));
        else refusal = { code: error?.code ?? refusal.code, message: error?.description ?? refusal.message };
      }
    }
    if (ids.size === 0) break;
    if (failure && isAuthFailure(failure)) throw connection.error(failure);

    const mayRetry = await connection.backOff(failedTries++, failure);
    const present = new Set(await queryIds(target, { where }));
    for (const id of ids) if (!present.has(id)) ids.delete(id);
    if (ids.size < before) failedTries = 0;
    else if (failure && !mayRetry) throw connection.error(failure);
    else if (!failure && (failedTries > 1 || !mayRetry)) {
      return new OmmgpsError(
        'save-failed',
        `The new features are in, but the layer would not delete the old ones (error ${refusal.code}: ${refusal.message}).`,
        'Save again as someone who may delete them.',
        { file: connection.url },
      );
    }
  }
  return undefined;
}
