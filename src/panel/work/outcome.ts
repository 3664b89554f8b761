import { OmmgpsError, toErrorRecord } from '../../engine/errors';
import type { Outcome } from '../../pipeline/workers';

/** An error that is thrown across a worker boundary loses its code and its remedy, so it crosses as data. */
export async function settle<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: toErrorRecord(error) };
  }
}

export function unwrap<Value>(outcome: Outcome<Value>): Value {
  if (outcome.error) throw OmmgpsError.fromRecord(outcome.error);
  return outcome.value;
}
