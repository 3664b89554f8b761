import { OmmgpsError } from '../../engine/errors';
import { inEnglish, msg } from '../../engine/message';
import { describeFailure, isAuthFailure, isPassing, UNREADABLE, type CallFailure } from '../failure';
import type { EditResult } from '../rest-types';
import { applyEdits, failureOf } from './apply-edits';
import { Throttle } from './throttle';
import { isOpen, nextBatch, type EditBatch, type Parcel } from './parcel';
import type { SavePlan } from './prepare';
import { notAnEditorError } from './targets';

interface SendHooks {
  /** Looks in the target, and gives an `objectId` to each parcel that is there. */
  findArrivals: () => Promise<unknown>;
  onProgress: () => void;
}

/** A batch that failed as a whole. */
interface Setback {
  batch: EditBatch;
  failure: CallFailure;
}

const ROLLED_BACK_CODES = [1003, 1012];
const MOST_LONE_REFUSALS = 25;
/** After so many errors 500 in a row, single rows from elsewhere show whether the server or a row is at fault. */
const TRIES_BEFORE_PROBING = 2;

const isTurnedAway = (failure: CallFailure): boolean => isAuthFailure(failure) || failure.code === 429;

/**
 * Adds one layer's features, a few batches at a time. At any setback it lets those under way end before it looks at
 * the target, so that what it then finds there is all that has arrived.
 */
export class Sender {
  private readonly throttle: Throttle;
  private failedTries = 0;
  private loneRefusals = 0;
  private readonly refusedOnce = new WeakSet<Parcel>();
  /** The rows of the latest run of errors 500, and those of runs during which the server took other rows. */
  private suspects = new Set<Parcel>();
  private readonly blamed = new WeakSet<Parcel>();

  constructor(private readonly plan: SavePlan) {
    this.throttle = new Throttle(plan.largestBatch);
  }

  /** Sends the parcels until each is settled. Throws when the service cannot be reached or will take nothing. */
  async add(parcels: Parcel[], hooks: SendHooks): Promise<void> {
    for (let open = parcels.filter(isOpen); open.length > 0; open = open.filter(isOpen)) {
      const isProbing = this.suspects.size > 0 && this.failedTries >= TRIES_BEFORE_PROBING;
      const setbacks = await this.sendUntilSetback(isProbing ? [this.probeAmong(open)] : open, hooks);
      if (setbacks.length > 0) await this.recover(setbacks, open, hooks);
      else if (isProbing) this.blameSuspects();
    }
  }

  /** The last row, then the middle one, and so on. */
  private probeAmong(open: Parcel[]): Parcel {
    return open[Math.floor((open.length - 1) / (1 + this.failedTries - TRIES_BEFORE_PROBING))];
  }

  private blameSuspects(): void {
    for (const parcel of this.suspects) this.blamed.add(parcel);
    this.suspects = new Set();
    this.failedTries = 0;
  }

  private async sendUntilSetback(parcels: Parcel[], hooks: SendHooks): Promise<Setback[]> {
    const { throttle } = this;
    const setbacks: Setback[] = [];
    const errors: unknown[] = [];
    const underWay = new Set<Promise<unknown>>();
    for (;;) {
      while (underWay.size < throttle.inFlight && setbacks.length + errors.length === 0) {
        const batch = nextBatch(parcels, throttle.parcels, throttle.characters);
        if (!batch) break;
        const sending: Promise<unknown> = this.send(batch)
          .then((failure) => (failure ? setbacks.push({ batch, failure }) : hooks.onProgress()))
          .catch((error: unknown) => errors.push(error))
          .finally(() => underWay.delete(sending));
        underWay.add(sending);
      }
      if (underWay.size === 0) break;
      await Promise.race(underWay);
    }
    if (errors.length > 0) throw errors[0];
    return setbacks;
  }

  /** Gives the failure, unless the reply has settled the batch feature by feature. */
  private async send({ parcels, adds }: EditBatch): Promise<CallFailure | undefined> {
    const { target } = this.plan;
    target.connection.throwIfCancelled();
    setDoubt(parcels, true);
    const outcome = await applyEdits(target, { adds });
    if (outcome.failure) {
      setDoubt(parcels, !isTurnedAway(outcome.failure));
      return outcome.failure;
    }
    const results = outcome.body.addResults ?? [];
    if (results.length !== parcels.length || results.some(({ success, objectId }) => success && objectId == null)) {
      return { code: UNREADABLE, message: msg`it lacks a result for each feature` };
    }
    setDoubt(parcels, false);
    if (results.every(isRolledBack)) return failureOf(results[0]);
    results.forEach((result, i) => {
      if (result.success) parcels[i].objectId = Number(result.objectId);
      else if (!isRolledBack(result)) this.refuse(parcels[i], failureOf(result));
    });
    this.failedTries = 0;
    this.loneRefusals = 0;
    this.throttle.speedUp();
    return undefined;
  }

  private async recover(setbacks: Setback[], parcels: Parcel[], hooks: SendHooks): Promise<void> {
    const { connection } = this.plan.target;
    const isBadRow = ({ batch, failure }: Setback): boolean =>
      failure.code === 500
        ? batch.parcels.some((parcel) => this.blamed.has(parcel))
        : !isPassing(failure) && !isTurnedAway(failure);
    const [gravest] = setbacks
      .filter((setback) => !isBadRow(setback))
      .map(({ failure }) => failure)
      .sort(byGravity);
    for (const { batch, failure } of setbacks) this.throttle.slowDown(batch, failure);

    // The pause also lets a slow edit finish before we look for it.
    const mayRetry = !gravest || (isPassing(gravest) && (await connection.backOff(this.failedTries++, gravest)));
    const doubtful = setbacks.flatMap(({ batch }) => batch.parcels.filter(({ inDoubt }) => inDoubt));
    if (doubtful.length > 0) await hooks.findArrivals();
    setDoubt(doubtful, false);
    hooks.onProgress();

    const fruitless = setbacks.filter(({ batch }) => batch.parcels.every(isOpen));
    for (const setback of fruitless) {
      if (!isTurnedAway(setback.failure)) this.throttle.halve(setback.batch);
      if (isBadRow(setback)) this.isolate(setback);
      else if (setback.failure.code === 500) for (const parcel of setback.batch.parcels) this.suspects.add(parcel);
    }
    if (gravest?.code !== 500) this.suspects.clear();
    if (fruitless.length < setbacks.length && !(gravest && isAuthFailure(gravest))) this.failedTries = 0;
    else if (mayRetry) return;
    // So few rows may all be bad, as when a save is resumed, and must not stop those of other trips.
    else if (gravest.code === 500 && parcels.filter(isOpen).length <= MOST_LONE_REFUSALS) this.blameSuspects();
    else throw connection.error(gravest);
  }

  /** The whole batch was refused and no feature named, so it is halved until the one at fault stands alone. */
  private isolate({ batch: { parcels }, failure }: Setback): void {
    const { target, rights } = this.plan;
    if (rights.isUnproven && /not supported|permission/i.test(inEnglish(failure.message)))
      throw notAnEditorError(target);
    if (parcels.length > 1) return;
    this.refuse(parcels[0], failure);
    if (!parcels[0].feature.geometry || ++this.loneRefusals <= MOST_LONE_REFUSALS) return;
    throw new OmmgpsError(
      'save-failed',
      msg`The layer refuses one feature after another (${describeFailure(failure)}).`,
      msg`Check its editing rules, or save to a new feature service.`,
      { file: target.connection.url },
    );
  }

  /** A refusal can come from a lock that has since been released, so each parcel gets a second chance. */
  private refuse(parcel: Parcel, failure: CallFailure): void {
    if (this.refusedOnce.has(parcel)) parcel.refusal = failure;
    this.refusedOnce.add(parcel);
  }
}

function setDoubt(parcels: Parcel[], inDoubt: boolean): void {
  for (const parcel of parcels) parcel.inDoubt = inDoubt;
}

function isRolledBack(result: EditResult): boolean {
  return !result.success && ROLLED_BACK_CODES.includes(failureOf(result).code);
}

/** A lost sign-in first, then whatever asks for the longest wait. */
function byGravity(a: CallFailure, b: CallFailure): number {
  const gravity = (failure: CallFailure): number =>
    isAuthFailure(failure) ? Number.MAX_SAFE_INTEGER : (failure.retryAfterMs ?? Number(failure.code === 429));
  return gravity(b) - gravity(a);
}
