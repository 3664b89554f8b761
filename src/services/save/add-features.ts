import { OmmgpsError } from '../../engine/errors';
import { isAuthFailure, isPassing, type Failure } from '../failure';
import type { ServiceLayer } from '../query/service-layer';
import type { EditReply, EditResult, Feature } from '../rest-types';

/** One row on its way to the target. It is settled once it has an `objectId` or a `refusal`. */
export interface Parcel {
  row: number;
  feature: Feature;
  objectId?: number;
  refusal?: Failure;
  /** It was sent, and whether it arrived is not yet known. */
  inDoubt?: boolean;
}

export interface AddHooks {
  /** Looks in the target, and gives an `objectId` to each parcel that is there. */
  findArrivals: () => Promise<void>;
  onProgress: () => void;
}

const LARGEST_BATCH = 250;
const LARGEST_BATCH_CHARACTERS = 1_000_000;
const ROLLED_BACK_CODES = [1003, 1012];
const MOST_REFUSED_REQUESTS = 25;

/** Sends the parcels until each is settled. Throws when the service cannot be reached or will take nothing. */
export async function addFeatures(target: ServiceLayer, parcels: Parcel[], hooks: AddHooks): Promise<void> {
  const { connection } = target;
  const refusedOnce = new Set<Parcel>();
  const isOpen = (parcel: Parcel): boolean => parcel.objectId === undefined && !parcel.refusal;
  // A refusal can come from a lock that has since been released, so each parcel gets a second chance.
  const refuse = (parcel: Parcel, failure: Failure): void => {
    if (refusedOnce.has(parcel)) parcel.refusal = failure;
    refusedOnce.add(parcel);
  };
  let size = LARGEST_BATCH;
  let failedTries = 0;
  let refusedRequests = 0;

  for (let first = 0; first < parcels.length;) {
    if (!isOpen(parcels[first])) {
      first++;
      continue;
    }
    const { batch, adds } = nextBatch(parcels.slice(first, first + size).filter(isOpen));
    for (const parcel of batch) parcel.inDoubt = true;
    const outcome = await connection.edit<EditReply>('/applyEdits', { adds, rollbackOnFailure: 'false' });
    const results = outcome.failure ? undefined : outcome.body.addResults;
    const answered = results?.length === batch.length;
    const failure = outcome.failure ?? (answered ? undefined : { code: 502, message: 'The reply lacks results.' });

    const turnedAway = failure && (isAuthFailure(failure) || failure.code === 429);
    if (failure && isPassing(failure)) {
      // The pause also lets a slow edit finish before we look for it.
      const mayRetry = await connection.backOff(failedTries++, failure);
      if (!turnedAway) await hooks.findArrivals();
      for (const parcel of batch) parcel.inDoubt = false;
      if (!batch.every(isOpen)) failedTries = 0;
      else if (!mayRetry) throw connection.error(failure);
    } else if (failure && !turnedAway) await hooks.findArrivals();
    for (const parcel of batch) parcel.inDoubt = false;
    if (failure && isAuthFailure(failure)) throw connection.error(failure);

    const blamed = results && answered ? settle(batch, results, refuse) : 0;
    if (!failure && blamed + batch.filter((parcel) => !isOpen(parcel)).length > 0) {
      [failedTries, refusedRequests] = [0, 0];
      size = Math.min(LARGEST_BATCH, size * 2);
    } else if (batch.length > 1) {
      // Too large a request, or one bad feature that the server does not name.
      if (!turnedAway) size = Math.ceil(batch.length / 2);
    } else if (!failure || !isPassing(failure)) {
      const refusal = failure ?? failureOf(results?.[0]);
      if (isOpen(batch[0])) refuse(batch[0], refusal);
      if (batch[0].feature.geometry && ++refusedRequests > MOST_REFUSED_REQUESTS) throw takesNothing(target, refusal);
    }
    hooks.onProgress();
  }
}

function nextBatch(candidates: Parcel[]): { batch: Parcel[]; adds: string } {
  const texts: string[] = [];
  let characters = 0;
  for (const { feature } of candidates) {
    const text = JSON.stringify(feature);
    characters += text.length;
    if (texts.length > 0 && characters > LARGEST_BATCH_CHARACTERS) break;
    texts.push(text);
  }
  return { batch: candidates.slice(0, texts.length), adds: `[${texts.join(',')}]` };
}

function failureOf(result: EditResult | undefined): Failure {
  return { code: result?.error?.code ?? 1000, message: result?.error?.description ?? '' };
}

/** Returns how many were refused for a fault of their own, and not merely rolled back with another. */
function settle(batch: Parcel[], results: EditResult[], refuse: (parcel: Parcel, failure: Failure) => void): number {
  let blamed = 0;
  results.forEach((result, i) => {
    if (result.success) batch[i].objectId = Number(result.objectId);
    else if (!ROLLED_BACK_CODES.includes(failureOf(result).code)) {
      refuse(batch[i], failureOf(result));
      blamed++;
    }
  });
  return blamed;
}

function takesNothing(target: ServiceLayer, { code, message }: Failure): OmmgpsError {
  return new OmmgpsError(
    'save-failed',
    `The layer refuses one feature after another (error ${code}: ${message}).`,
    'Check its editing rules, or save to a new feature service.',
    { file: target.connection.url },
  );
}
