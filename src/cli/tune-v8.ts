/** Beyond this, what is kept of each trip adds up to more than the rest of the heap. */
const HUGE_TRACK_BYTES = 2 ** 29;

/**
 * Node 20 has only its slowest optimising compiler, which is a sixth of a million rows' time. These leave out the work that
 * our code gains nothing by, and keep small collections on one thread. Later versions name or handle them otherwise.
 */
const NODE_20_FLAGS = [
  '--no-turbo-loop-peeling',
  '--no-turbo-inline-array-builtins',
  '--bytecode-size-allowance-per-tick=30',
  '--no-parallel-scavenge',
  '--no-concurrent-array-buffer-sweeping',
];

/** For a track that is streamed. A short run is better off with the stored bytecode, which any flag makes void. */
export function tuneV8ForLargeTrack(trackBytes: number): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  // V8 otherwise lets the heap grow to four times what is in use. The less it may grow, the more often it is collected.
  setFlagsFromString(`--heap-growing-percent=${trackBytes > HUGE_TRACK_BYTES ? 30 : 100}`);
  if (process.versions.v8.startsWith('11.3.')) for (const flag of NODE_20_FLAGS) setFlagsFromString(flag);
}
