// Any flag makes the stored bytecode void, so these are set once a command's own code has been loaded.

/** Beyond this, what is kept of each trip adds up to more than the rest of the heap. */
const HUGE_TRACK_BYTES = 2 ** 29;

/**
 * Node 20 has only its slowest optimising compiler, which takes a sixth of the time of a million rows. These leave out
 * work that our code gains nothing by, and keep the collector from waiting for threads that are busy compiling.
 */
const NODE_20_FLAGS = [
  '--no-turbo-loop-peeling',
  '--no-turbo-inline-array-builtins',
  '--bytecode-size-allowance-per-tick=30',
  '--no-parallel-scavenge',
  '--no-concurrent-array-buffer-sweeping',
];

const setFlag = (flag: string): void => process.getBuiltinModule('node:v8').setFlagsFromString(flag);

export function tuneCompiler(): void {
  if (process.versions.v8.startsWith('11.3.')) NODE_20_FLAGS.forEach(setFlag);
}

/** V8 otherwise lets the heap grow to four times what is in use. The less it may grow, the more often it is collected. */
export function limitHeapGrowth(trackBytes: number): void {
  setFlag(`--heap-growing-percent=${trackBytes > HUGE_TRACK_BYTES ? 70 : 100}`);
}
