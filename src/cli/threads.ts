import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter';
import type { Matcher, Workers } from '../pipeline/workers';

/** Each thread costs 50 MB and its own copy of the roads. Beyond this many, reading and writing take most of the time. */
const DEFAULT_MAX_THREADS = 4;

/** Half the usual, which costs a worker a few percent of its speed and saves 30 MB. */
const SMALL_HEAP = { maxYoungGenerationSizeMb: 24 };

export function workerThreads(count = Math.min(availableParallelism(), DEFAULT_MAX_THREADS)): Workers {
  return {
    count,
    hearAnswers: () => new Promise((resolve) => setImmediate(resolve)),
    start(onCrash) {
      // Only now: loading it is a fiftieth of a short run.
      const { Worker } = process.getBuiltinModule('node:worker_threads');
      const worker = new Worker(join(__dirname, 'worker.js'), { resourceLimits: count > 2 ? SMALL_HEAP : {} });
      worker.on('error', onCrash).on('exit', onCrash);
      return { matcher: wrap<Matcher>(nodeEndpoint(worker)), stop: () => void worker.terminate() };
    },
  };
}
