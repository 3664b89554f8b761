// A trip needs a hundred series that die with it. Fresh memory for each costs more than the work that is done in it.

/** A trip that needs more gets fresh memory for the rest. */
const MOST_BYTES = 32 * 2 ** 20;

let memory = new ArrayBuffer(0);
/** Including what did not fit. -1 outside `inWorkspace`. */
let usedBytes = -1;

/** Runs `work`, and takes back the series that were made meanwhile. None may be kept, or be part of its result. */
export function inWorkspace<Result>(work: () => Result): Result {
  if (usedBytes >= 0) return work();
  usedBytes = 0;
  try {
    return work();
  } finally {
    if (usedBytes > memory.byteLength && memory.byteLength < MOST_BYTES)
      memory = new ArrayBuffer(Math.min(MOST_BYTES, 2 * usedBytes));
    usedBytes = -1;
  }
}

/** Where in `memory` there is room, or -1. */
function claim(byteCount: number): number {
  if (usedBytes < 0) return -1;
  const at = usedBytes;
  usedBytes += 8 * Math.ceil(byteCount / 8);
  return usedBytes <= memory.byteLength ? at : -1;
}

/** With whatever an earlier trip left in it. */
export function dirtyDoubles(length: number): Float64Array {
  const at = claim(8 * length);
  return at < 0 ? new Float64Array(length) : new Float64Array(memory, at, length);
}

/** Likewise. */
export function dirtyInts(length: number): Int32Array {
  const at = claim(4 * length);
  return at < 0 ? new Int32Array(length) : new Int32Array(memory, at, length);
}

export function doubles(length: number, value = 0): Float64Array {
  return dirtyDoubles(length).fill(value);
}

export function ints(length: number, value = 0): Int32Array {
  return dirtyInts(length).fill(value);
}

export function floats(length: number, value = 0): Float32Array {
  const at = claim(4 * length);
  return (at < 0 ? new Float32Array(length) : new Float32Array(memory, at, length)).fill(value);
}

export function bytes(length: number): Uint8Array {
  const at = claim(length);
  return at < 0 ? new Uint8Array(length) : new Uint8Array(memory, at, length).fill(0);
}

export function copyOf(values: Float64Array | Float32Array): Float64Array {
  const copy = dirtyDoubles(values.length);
  copy.set(values);
  return copy;
}
