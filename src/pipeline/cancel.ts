import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';

const BREATH_MS = 100;

export function throwIfCancelled(signal?: AbortSignal): void {
  if (signal?.aborted) throw new OmmgpsError('cancelled', msg`The run was cancelled.`, msg`Nothing was saved.`);
}

let breathedMs = 0;

/** Lets the thread's other events in now and then, or a cancellation could never arrive. */
export async function heedCancel(signal?: AbortSignal): Promise<void> {
  if (signal && Date.now() - breathedMs >= BREATH_MS) {
    await new Promise((resolve) => setTimeout(resolve));
    breathedMs = Date.now();
  }
  throwIfCancelled(signal);
}
