import { expose, releaseProxy, transfer, wrap, type Remote } from 'comlink';
import type { JobResult } from '../pipeline/job';
import { createMatcher } from '../pipeline/match/matcher';
import type { Outcome, Workers } from '../pipeline/workers';
import { startWorker } from './work/start-worker';
import { perform, type Page, type TaskInput, type TaskName } from './work/tasks';

declare let __webpack_public_path__: string;

// A worker started from a Blob cannot tell where its script came from, so the Blob leaves the address behind.
const workerUrl = (globalThis as { ommgpsWorkerUrl?: string }).ommgpsWorkerUrl ?? location.href;
// eslint-disable-next-line @typescript-eslint/no-unused-vars, prefer-const -- webpack reads it to find the chunks
__webpack_public_path__ = new URL('.', workerUrl).href;

/** Each holds its own copy of the roads and the terrain. */
const MOST_MATCHERS = 8;

/** Workers of this worker, so that they end with it. */
const workers: Workers = {
  count: Math.min(MOST_MATCHERS, navigator.hardwareConcurrency),
  start(onCrash) {
    const worker = startWorker(workerUrl, onCrash);
    return { matcher: wrap<WorkerApi>(worker), stop: () => worker.terminate() };
  },
};

const api = {
  ...createMatcher(),
  ready: (): boolean => true,
  async perform(name: TaskName, input: TaskInput<TaskName>, page: Page): Promise<Outcome<unknown>> {
    const outcome = await perform(name, input, { page, workers });
    (page as Remote<Page>)[releaseProxy]();
    return transfer(outcome, name === 'match' && !outcome.error ? buffersOf(outcome.value as JobResult) : []);
  },
};

/** The numeric columns move to the page without being copied. A point's coordinates are two of them. */
function buffersOf({ layers }: JobResult): Transferable[] {
  const columns = Object.values(layers).flatMap((layer) => layer.columns);
  return [...new Set(columns.flatMap((column) => (column instanceof Float64Array ? [column.buffer] : [])))];
}

export type WorkerApi = typeof api;

expose(api);
