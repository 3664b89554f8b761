import { proxy, wrap, type Remote } from 'comlink';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { Outcome } from '../../pipeline/workers';
import type { WorkerApi } from '../worker';
import { startWorker } from './start-worker';
import { unwrap } from './outcome';
import type { Page, TaskInput, TaskName, TaskOutput } from './tasks';

interface Thread {
  worker: Worker;
  api: Remote<WorkerApi>;
  /** Rejects when the worker dies or cannot load. */
  crashed: Promise<never>;
}

export interface Runner {
  /** Aborting rejects at once and ends the task's worker. */
  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    page: Page,
    signal: AbortSignal,
  ): Promise<TaskOutput<Name>>;
  /** Ends every worker. The runner starts new ones if it is used again. */
  release(): void;
}

function whenAborted(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => {
    const cancel = (): void => reject(new OmmgpsError('cancelled', msg`The work was cancelled.`, msg`Start it again.`));
    if (signal.aborted) cancel();
    signal.addEventListener('abort', cancel, { once: true });
  });
}

/** Gives each task a worker to itself, so that cancelling one disturbs no other. One is kept warm between tasks. */
export function createRunner(workerUrl: string): Runner {
  const threads = new Set<Thread>();
  let idle: Thread | undefined;

  function end(thread: Thread): void {
    thread.worker.terminate();
    threads.delete(thread);
  }

  /** Undefined where workers are forbidden, as by a strict content security policy. */
  async function takeThread(aborted: Promise<never>): Promise<Thread | undefined> {
    let thread = idle;
    idle = undefined;
    if (thread) return thread;
    try {
      let onCrash: (cause: unknown) => void = () => undefined;
      const crashed = new Promise<never>((_, reject) => (onCrash = reject));
      const worker = startWorker(new URL(workerUrl, document.baseURI).href, onCrash);
      thread = { worker, api: wrap<WorkerApi>(worker), crashed };
      threads.add(thread);
      await Promise.race([thread.api.ready(), crashed, aborted]);
      return thread;
    } catch {
      if (thread) end(thread);
      return undefined;
    }
  }

  return {
    async run<Name extends TaskName>(name: Name, input: TaskInput<Name>, page: Page, signal: AbortSignal) {
      const aborted = whenAborted(signal);
      aborted.catch(() => undefined);
      const thread = await takeThread(aborted);
      if (!thread) {
        const { perform } = await Promise.race([aborted, import('./tasks')]);
        return unwrap(await Promise.race([aborted, perform(name, input, { page, signal })]));
      }
      try {
        const outcome = await Promise.race([aborted, thread.crashed, thread.api.perform(name, input, proxy(page))]);
        if (idle || !threads.has(thread)) end(thread);
        else idle = thread;
        return unwrap(outcome as Outcome<TaskOutput<Name>>);
      } catch (error) {
        if (idle !== thread) end(thread);
        throw error;
      }
    },
    release() {
      threads.forEach(end);
      idle = undefined;
    },
  };
}
