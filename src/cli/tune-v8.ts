// Any flag makes the stored bytecode void, so these are set once a command's own code has been loaded.

/** A run on less than this spends most of its time waiting for the compiler. */
const SHORT_RUN_BYTES = 2 ** 23;
/** Beyond this, what is kept of each trip adds up to more than the rest of the heap. */
const HUGE_TRACK_BYTES = 2 ** 29;

/**
 * Node 20 has only its slowest optimising compiler, which takes a sixth of the time of a million rows. These leave out
 * work that our code gains nothing by, and keep the collector from waiting for threads that are busy compiling.
 */
const NODE_20_FLAGS = {
  always: [
    '--no-turbo-loop-peeling',
    '--no-turbo-inline-array-builtins',
    '--max-bytecode-size-for-early-opt=0',
    '--no-turbo-store-elimination',
    '--no-parallel-scavenge',
  ],
  /** Slower code, and much sooner. */
  short: ['--max-inlined-bytecode-size-cumulative=150', '--no-turbo-escape', '--no-turbo-move-optimization'],
  long: [
    '--bytecode-size-allowance-per-tick=30',
    '--interrupt-budget=100000',
    '--max-inlined-bytecode-size-cumulative=1400',
    '--no-concurrent-array-buffer-sweeping',
  ],
};

const setFlag = (flag: string): void => process.getBuiltinModule('node:v8').setFlagsFromString(flag);

export function tuneCompiler(inputBytes: number): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  const { always, short, long } = NODE_20_FLAGS;
  [...always, ...(inputBytes < SHORT_RUN_BYTES ? short : long)].forEach(setFlag);
}

/** V8 otherwise lets the heap grow to four times what is in use. The less it may grow, the more often it is collected. */
export function limitHeapGrowth(trackBytes: number): void {
  setFlag(`--heap-growing-percent=${trackBytes > HUGE_TRACK_BYTES ? 70 : 200}`);
}
