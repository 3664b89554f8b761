import React from 'react';
import { OmmgpsError, toErrorRecord, type ErrorRecord } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { Progress } from '../../pipeline/job';
import { sendThroughSdk } from '../map/esri-request';
import type { Elevation } from '../map/ground';
import { Watchable } from '../state/store';
import { useStore } from '../state/use-kept';
import { settle } from './outcome';
import type { Runner } from './runner';
import type { Page, TaskInput, TaskName, TaskOutput } from './tasks';

export const RunnerContext = React.createContext<Runner | undefined>(undefined);

/** What a piece of work is given. */
export interface Work {
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, elevation?: Elevation): Promise<TaskOutput<Name>>;
  signal: AbortSignal;
}

interface TaskState {
  running: boolean;
  progress?: Progress;
  error?: ErrorRecord;
}

export interface Task extends TaskState {
  /** Cancels the work that was started before. */
  start(work: (tools: Work) => Promise<void>): void;
  /** Ends the work at once, and forgets its error. */
  cancel(): void;
  /** Asks a save to wind up and report. */
  stop(): void;
  /** Now, whereas `running` is as of the render. */
  isRunning(): boolean;
}

function pageFor(stopped: AbortSignal, progress: Page['progress'], elevation?: Elevation): Page {
  return {
    progress,
    request: (call) => sendThroughSdk(call, stopped),
    terrain: (area) =>
      settle(async () => {
        if (!elevation)
          throw new OmmgpsError('missing-input', msg`The map has no elevation.`, msg`Choose other terrain.`);
        return (await import('../map/ground')).sampleElevation(elevation, area, stopped);
      }),
    whenStopped: () =>
      new Promise((resolve) => {
        if (stopped.aborted) resolve();
        stopped.addEventListener('abort', () => resolve());
      }),
  };
}

function createTask(runner: Runner | undefined): Omit<Task, keyof TaskState> & { state: Watchable<TaskState> } {
  const state = new Watchable<TaskState>({ running: false });
  let current: { cancelled: AbortController; stopped: AbortController } | undefined;

  function cancel(): void {
    current?.cancelled.abort();
    current?.stopped.abort();
    state.set({ running: false });
  }
  function start(work: (tools: Work) => Promise<void>): void {
    if (!runner) return;
    cancel();
    const [cancelled, stopped] = [new AbortController(), new AbortController()];
    current = { cancelled, stopped };
    const { signal } = cancelled;
    let ended = false;
    // Progress comes by another channel than the result, and may trail it.
    const update = (next: TaskState): void => {
      if (ended || signal.aborted) return;
      ended = !next.running;
      state.set(next);
    };
    const onProgress = (progress: Progress): void => update({ running: true, progress });
    update({ running: true });
    work({
      signal,
      run: (name, input, elevation) => runner.run(name, input, pageFor(stopped.signal, onProgress, elevation), signal),
    }).then(
      () => update({ running: false }),
      (error: unknown) => update({ running: false, error: stopped.signal.aborted ? undefined : toErrorRecord(error) }),
    );
  }
  return { state, start, cancel, stop: () => current?.stopped.abort(), isRunning: () => state.get().running };
}

/**
 * One piece of background work at a time, with its progress and its error. Under a key it survives a remount, and
 * ends with the store. Without one it ends with the component.
 */
export function useTask(key?: string): Task {
  const runner = React.useContext(RunnerContext);
  const store = useStore();
  const own = React.useMemo(() => createTask(runner), [runner]);
  React.useEffect(() => own.cancel, [own]);
  const create = (): typeof own => createTask(runner);
  const { state, ...actions } = key === undefined ? own : store.keep(key, create, (task) => task.cancel());
  return { ...React.useSyncExternalStore(state.subscribe, state.get), ...actions };
}
