import React from 'react';
import { OmmgpsError, toErrorRecord, type ErrorRecord } from '../../engine/errors';
import type { Progress } from '../../pipeline/job';
import { sendThroughSdk } from '../map/esri-request';
import type { Elevation } from '../map/ground';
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
}

function pageFor(stopped: AbortSignal, progress: Page['progress'], elevation?: Elevation): Page {
  return {
    progress,
    request: (call) => sendThroughSdk(call, stopped),
    terrain: (area) =>
      settle(async () => {
        if (!elevation) throw new OmmgpsError('missing-input', 'The map has no elevation.', 'Choose other terrain.');
        return (await import('../map/ground')).sampleElevation(elevation, area, stopped);
      }),
    whenStopped: () =>
      new Promise((resolve) => {
        if (stopped.aborted) resolve();
        stopped.addEventListener('abort', () => resolve());
      }),
  };
}

/** One piece of background work at a time, with its progress and its error. It ends with the component. */
export function useTask(): Task {
  const runner = React.useContext(RunnerContext);
  const [state, setState] = React.useState<TaskState>({ running: false });
  const current = React.useRef<{ cancelled: AbortController; stopped: AbortController }>(undefined);

  const actions = React.useMemo(() => {
    function cancel(): void {
      current.current?.cancelled.abort();
      current.current?.stopped.abort();
      setState({ running: false });
    }
    function start(work: (tools: Work) => Promise<void>): void {
      if (!runner) return;
      cancel();
      const [cancelled, stopped] = [new AbortController(), new AbortController()];
      current.current = { cancelled, stopped };
      const { signal } = cancelled;
      let ended = false;
      // Progress comes by another channel than the result, and may trail it.
      const update = (next: TaskState): void => {
        if (ended || signal.aborted) return;
        ended = !next.running;
        setState(next);
      };
      const onProgress = (progress: Progress): void => update({ running: true, progress });
      update({ running: true });
      work({
        signal,
        run: (name, input, elevation) =>
          runner.run(name, input, pageFor(stopped.signal, onProgress, elevation), signal),
      }).then(
        () => update({ running: false }),
        (error: unknown) =>
          update({ running: false, error: stopped.signal.aborted ? undefined : toErrorRecord(error) }),
      );
    }
    return { start, cancel, stop: () => current.current?.stopped.abort() };
  }, [runner]);

  React.useEffect(() => actions.cancel, [actions]);
  return { ...state, ...actions };
}
