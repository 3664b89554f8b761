import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { batchesOf, mapConcurrently } from '../batches';
import { describeFailure, isAuthFailure, isPassing, type CallFailure } from '../failure';
import { queryIds } from '../query/query-ids';
import type { ServiceLayer } from '../query/service-layer';
import { applyEdits, failureOf } from './apply-edits';

/** Oracle takes no longer list of ids. */
const LARGEST_BATCH = 1000;

/**
 * Deletes features that `where` selects, and takes each from `ids` once it is seen to be gone. Returns why some are
 * left, if the service refused them; throws if it cannot be reached.
 */
export async function deleteFeatures(
  target: ServiceLayer,
  ids: Set<number>,
  where: string,
): Promise<OmmgpsError | undefined> {
  const { connection } = target;
  for (let failedTries = 0; ids.size > 0;) {
    const before = ids.size;
    const failure = await deleteOnce(target, ids);
    if (ids.size === 0) break;
    if (isAuthFailure(failure)) throw connection.error(failure);

    const mayRetry = await connection.backOff(failedTries++, failure);
    const present = new Set(await queryIds(target, { where }));
    for (const id of ids) if (!present.has(id)) ids.delete(id);
    if (ids.size < before) failedTries = 0;
    else if (isPassing(failure) && !mayRetry) throw connection.error(failure);
    else if (!isPassing(failure) && (failedTries > 1 || !mayRetry)) {
      return new OmmgpsError(
        'save-failed',
        msg`The new features are in, but the layer would not delete the old ones (${describeFailure(failure)}).`,
        msg`Save again as someone who may delete them.`,
        { file: connection.url },
      );
    }
  }
  return undefined;
}

/** Returns why the ids that are left are left. */
async function deleteOnce(target: ServiceLayer, ids: Set<number>): Promise<CallFailure> {
  let refusal = failureOf(undefined);
  let setback: CallFailure | undefined;
  await mapConcurrently(batchesOf([...ids], LARGEST_BATCH), async (batch) => {
    if (setback) return;
    const outcome = await applyEdits(target, { deletes: batch.join(',') });
    if (outcome.failure) setback ??= outcome.failure;
    for (const result of outcome.failure ? [] : (outcome.body.deleteResults ?? [])) {
      if (result.success) ids.delete(Number(result.objectId));
      else refusal = failureOf(result);
    }
  });
  return setback ?? refusal;
}
