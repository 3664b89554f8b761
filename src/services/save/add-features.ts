import { OmmgpsError } from '../../engine/errors';
import { isAuthFailure, isPassing, UNREADABLE, type Failure } from '../failure';
import type { ServiceLayer } from '../query/service-layer';
import type { EditResult, Feature } from '../rest-types';
import { applyEdits, failureOf } from './apply-edits';

/** One row on its way to the target. It is settled once it has an `objectId` or a `refusal`. */
export interface Parcel {
  row: number;
  feature: Feature;
  objectId?: number;
  refusal?: Failure;
  /** It was sent, and whether it arrived is not yet known. */
  inDoubt?: boolean;
}

interface AddHooks {
  /** Looks in the target, and gives an `objectId` to each parcel that is there. */
  findArrivals: () => Promise<unknown>;
  onProgress: () => void;
}

const LARGEST_BATCH = 250;
const LARGEST_BATCH_CHARACTERS = 1_000_000;
const ROLLED_BACK_CODES = [1003, 1012];
const MOST_LONE_REFUSALS = 25;

const isOpen = (parcel: Parcel): boolean => parcel.objectId === undefined && !parcel.refusal;

/** Sends the parcels until each is settled. Throws when the service cannot be reached or will take nothing. */
export async function addFeatures(target: ServiceLayer, parcels: Parcel[], hooks: AddHooks): Promise<void> {
  const sender = new Sender(target, hooks);
  for (let first = 0; first < parcels.length; first++) {
    while (isOpen(parcels[first])) {
      await sender.sendSome(parcels.slice(first, first + sender.batchSize).filter(isOpen));
      hooks.onProgress();
    }
  }
}

class Sender {
  batchSize = LARGEST_BATCH;
  private failedTries = 0;
  private loneRefusals = 0;
  private readonly refusedOnce = new Set<Parcel>();

  constructor(
    private readonly target: ServiceLayer,
    private readonly hooks: AddHooks,
  ) {}

  async sendSome(candidates: Parcel[]): Promise<void> {
    const { connection } = this.target;
    const { batch, adds } = withinSizeLimit(candidates);
    const setDoubt = (inDoubt: boolean): void => batch.forEach((parcel) => (parcel.inDoubt = inDoubt));
    connection.throwIfCancelled();
    setDoubt(true);
    const outcome = await applyEdits(this.target, { adds });
    const results = outcome.failure ? [] : (outcome.body.addResults ?? []);
    if (results.length === batch.length && results.every(({ success, objectId }) => !success || objectId != null)) {
      setDoubt(false);
      return this.settle(batch, results);
    }

    const failure = outcome.failure ?? { code: UNREADABLE, message: 'it lacks a result for each feature' };
    const turnedAway = isAuthFailure(failure) || failure.code === 429;
    setDoubt(!turnedAway);
    // The pause also lets a slow edit finish before we look for it.
    const mayRetry = isPassing(failure) && (await connection.backOff(this.failedTries++, failure));
    if (!turnedAway) await this.hooks.findArrivals();
    setDoubt(false);

    if (!batch.every(isOpen)) this.failedTries = 0;
    else if (!isPassing(failure) && !turnedAway) this.isolate(batch, failure);
    else if (!mayRetry) throw connection.error(failure);
    else if (!turnedAway) this.batchSize = Math.ceil(batch.length / 2);
  }

  private settle(batch: Parcel[], results: EditResult[]): void {
    const isRolledBack = (result: EditResult): boolean =>
      !result.success && ROLLED_BACK_CODES.includes(failureOf(result).code);
    if (results.every(isRolledBack)) return this.isolate(batch, failureOf(results[0]));
    results.forEach((result, i) => {
      if (result.success) batch[i].objectId = Number(result.objectId);
      else if (!isRolledBack(result)) this.refuse(batch[i], failureOf(result));
    });
    this.failedTries = 0;
    this.loneRefusals = 0;
    this.batchSize = Math.min(LARGEST_BATCH, this.batchSize * 2);
  }

  /** The whole batch was refused and no feature named, so it is halved until the one at fault stands alone. */
  private isolate(batch: Parcel[], failure: Failure): void {
    this.batchSize = Math.ceil(batch.length / 2);
    if (batch.length > 1) return;
    this.refuse(batch[0], failure);
    if (!batch[0].feature.geometry || ++this.loneRefusals <= MOST_LONE_REFUSALS) return;
    throw new OmmgpsError(
      'save-failed',
      `The layer refuses one feature after another (error ${failure.code}: ${failure.message}).`,
      'Check its editing rules, or save to a new feature service.',
      { file: this.target.connection.url },
    );
  }

  /** A refusal can come from a lock that has since been released, so each parcel gets a second chance. */
  private refuse(parcel: Parcel, failure: Failure): void {
    if (this.refusedOnce.has(parcel)) parcel.refusal = failure;
    this.refusedOnce.add(parcel);
  }
}

function withinSizeLimit(candidates: Parcel[]): { batch: Parcel[]; adds: string } {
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
