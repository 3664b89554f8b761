import { setTimeout as sleep } from 'node:timers/promises';
import { PATIENCE_MS } from './watched-page';

/** Repeats the check until it stops throwing, and gives its value. Out of patience, it throws the last failure. */
export async function until<Value>(check: () => Value | Promise<Value>): Promise<Value> {
  const deadlineMs = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (failure) {
      if (Date.now() > deadlineMs) throw failure;
      await sleep(200);
    }
  }
}
