import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter';
import type { Matcher, Workers } from '../pipeline/matcher';

/** Each thread holds its own copy of the roads, and beyond this many it is reading and writing that take the time. */
const DEFAULT_MAX_THREADS = 8;

export function workerThreads(count = Math.min(availableParallelism(), DEFAULT_MAX_THREADS)): Workers {
  return {
    count,
    start(onCrash) {
      const worker = new Worker(join(__dirname, 'worker.js'));
      worker.on('error', onCrash).on('exit', onCrash);
      return { matcher: wrap<Matcher>(nodeEndpoint(worker)), stop: () => void worker.terminate() };
    },
  };
}
