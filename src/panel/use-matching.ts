import React from 'react';
import type { JobResult } from '../pipeline/job';
import { configuredOrigin, initialDraft, originOf, slotOf, SLOTS, withFiles, type Draft } from './draft';
import { useCatalogue } from './map/catalogue';
import type { Elevation } from './map/ground';
import type { PanelProps } from './props';
import { elevationOf, orderToMatch, type EditDraft, type Setup } from './setup';
import { useLatest } from './ui/use-latest';
import type { Order } from './work/order';
import { useTask, type Task, type Work } from './work/use-task';

/** A finished match, with what it was made from. */
export interface Run {
  /** Counts the runs of this panel. */
  id: number;
  draft: Draft;
  order: Order;
  elevation?: Elevation;
  result: JobResult;
}

export interface Matching {
  setup: Setup;
  edit: EditDraft;
  run?: Run;
  task: Task;
  /** What the task is doing before it reports any progress. */
  activity: 'sorting' | 'simulating' | 'starting';
  addFiles(files: File[]): void;
  match(): void;
  matchSample(): void;
  startOver(): void;
}

/** The inputs, the result, and the actions that lead from one to the other. */
export function useMatching({ view, config, selections }: PanelProps): Matching {
  const entries = useCatalogue(view);
  const task = useTask();
  const [draft, setDraft] = React.useState(() => initialDraft(config));
  const [run, setRun] = React.useState<Run>();
  const [activity, setActivity] = React.useState<Matching['activity']>('starting');
  const runCount = React.useRef(0);

  function setupOf(given: Draft): Setup {
    const origins = Object.fromEntries(SLOTS.map((slot) => [slot, originOf(slot, given, config, entries)]));
    return { draft: given, origins: origins as Setup['origins'], config, entries, view, selections };
  }
  const latest = useLatest({ setupOf, entries });

  async function matchDraft(given: Draft, work: Work): Promise<void> {
    setActivity('starting');
    const setup = latest.current.setupOf(given);
    const [order, elevation] = [await orderToMatch(setup), elevationOf(setup)];
    const result = await work.run('match', order, elevation);
    setRun({ id: ++runCount.current, draft: given, order, elevation, result });
  }

  /** The author's layers are about the author's city, so they apply only where the author asked for the sample. */
  function matchSample(withConfiguredLayers: boolean): void {
    setActivity('simulating');
    task.start(async (work) => {
      const { files, job } = await work.run('sample', undefined);
      const sample = withFiles(
        { ...initialDraft(config), read: {}, settings: job.settings ?? {}, sampleName: job.name },
        files,
      );
      for (const slot of withConfiguredLayers ? SLOTS.filter((one) => one !== 'track') : []) {
        const configured = configuredOrigin(slot, config, latest.current.entries);
        if (!configured) continue;
        sample.origins[slot] = configured;
        sample.files = sample.files.filter(({ role }) => slotOf(role) !== slot);
      }
      if (withConfiguredLayers && config.inputs.roads && !config.inputs.route) sample.lineRole = 'roads';
      setDraft(sample);
      await matchDraft(sample, work);
    });
  }

  // A second drop must not cancel the first.
  const unsorted = React.useRef<File[]>([]);
  function addFiles(files: File[]): void {
    unsorted.current = task.running && activity === 'sorting' ? [...unsorted.current, ...files] : files;
    setActivity('sorting');
    task.start(async (work) => {
      const sorted = await work.run('sort', unsorted.current);
      setDraft((old) => withFiles(old.sampleName === undefined ? old : initialDraft(config), sorted));
    });
  }

  // The builder changes the configuration under a running widget.
  const configText = JSON.stringify(config);
  React.useEffect(() => {
    setDraft((old) => (old.sampleName === undefined ? { ...initialDraft(config), files: old.files } : old));
    if (config.runSample) matchSample(true);
  }, [configText]);

  return {
    setup: setupOf(draft),
    edit(change) {
      // The error was about the inputs as they were.
      if (task.error) task.cancel();
      setDraft((old) => ({ ...old, ...change(old) }));
    },
    run,
    task,
    activity,
    addFiles,
    match: () => task.start((work) => matchDraft(draft, work)),
    matchSample: () => matchSample(false),
    startOver() {
      task.cancel();
      setDraft(initialDraft(config));
      setRun(undefined);
    },
  };
}
