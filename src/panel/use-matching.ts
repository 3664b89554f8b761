import React from 'react';
import type { Settings } from '../engine/settings/table';
import type { JobResult } from '../pipeline/job';
import {
  configuredOrigin,
  initialDraft,
  originOf,
  slotOf,
  SLOTS,
  withFiles,
  withoutDefaults,
  type Draft,
} from './draft';
import { useCatalogue } from './map/catalogue';
import type { Elevation } from './map/ground';
import { usePopupFeature } from './map/use-popup-feature';
import type { PanelProps } from './props';
import type { Filter } from './results/filter';
import { elevationOf, orderToMatch, type EditDraft, type Setup } from './setup';
import { Store, Watchable } from './state/store';
import { useKept, useKeptEffect, useStore } from './state/use-kept';
import { useLeaveWarning } from './state/use-leave-warning';
import { useLatest } from './ui/use-latest';
import type { Order } from './work/order';
import type { SampleName } from './work/tasks';
import { useTask, type Task, type Work } from './work/use-task';

/** A finished match, with what it was made from. */
export interface FinishedMatch {
  /** Counts the runs of this panel. */
  id: number;
  draft: Draft;
  order: Order;
  elevation?: Elevation;
  result: JobResult;
  /** For what lasts as long as this result, such as the chosen trip and the report of its save. */
  store: Store;
  firstFilter?: Filter;
  /** Set once it has been downloaded, or saved whole. */
  isSaved?: boolean;
}

export interface Matching {
  setup: Setup;
  edit: EditDraft;
  run?: FinishedMatch;
  task: Task;
  /** What the task is doing before it reports any progress. */
  activity: 'sorting' | 'simulating' | 'starting';
  addFiles(files: File[]): void;
  match(): void;
  /** The latest run's inputs, with other settings. The new result opens with this filter. */
  matchAgain(settings: Partial<Settings>, filter: Filter): void;
  matchSample(sample: SampleName): void;
  startOver(): void;
}

/** The latest run, and the way to replace it. */
function useRun(): [FinishedMatch | undefined, (next?: Omit<FinishedMatch, 'id' | 'store'>) => void] {
  const store = useStore();
  const kept = store.keep(
    'run',
    () => new Watchable<FinishedMatch | undefined>(undefined),
    ({ get }) => get()?.store.release(),
  );
  const count = store.keep('runCount', () => ({ current: 0 }));
  useLeaveWarning('unsavedWarning', () => {
    const run = kept.get();
    // The sample is had again in one click.
    return run !== undefined && !run.isSaved && run.draft.sampleName === undefined;
  });
  function replace(next?: Omit<FinishedMatch, 'id' | 'store'>): void {
    kept.get()?.store.release();
    kept.set(next && { ...next, id: ++count.current, store: new Store() });
  }
  return [React.useSyncExternalStore(kept.subscribe, kept.get), replace];
}

/** The inputs, the result, and the actions that lead from one to the other. */
export function useMatching({ view, config, selections }: PanelProps): Matching {
  const entries = useCatalogue(view);
  const popupFeature = usePopupFeature(view);
  const task = useTask('matching');
  const [draft, setDraft] = useKept('draft', () => initialDraft(config));
  const [run, setRun] = useRun();
  const [activity, setActivity] = useKept<Matching['activity']>('activity', 'starting');

  function setupOf(given: Draft): Setup {
    const origins = Object.fromEntries(SLOTS.map((slot) => [slot, originOf(slot, given, config, entries)]));
    return { draft: given, origins: origins as Setup['origins'], config, entries, view, selections, popupFeature };
  }
  const latest = useLatest({ setupOf, entries });

  async function matchDraft(given: Draft, work: Work, firstFilter?: Filter): Promise<void> {
    setActivity('starting');
    const setup = latest.current.setupOf(given);
    const [order, elevation] = [await orderToMatch(setup), elevationOf(setup)];
    const result = await work.run('match', order, elevation);
    setRun({ draft: given, order, elevation, result, firstFilter });
  }

  /** The author's layers are about the author's city, so they apply only where the author asked for the sample. */
  function matchSample(name: SampleName, withConfiguredLayers: boolean): void {
    setActivity('simulating');
    task.start(async (work) => {
      const { files, job } = await work.run('sample', name);
      const sample = withFiles(
        { ...withoutDefaults(initialDraft(config)), read: {}, settings: job.settings ?? {}, sampleName: job.name },
        files,
      );
      for (const slot of withConfiguredLayers ? SLOTS.filter((one) => one !== 'track' && one !== 'streets') : []) {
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
  const unsorted = useStore().keep('unsorted', () => ({ current: [] as File[] }));
  function addFiles(files: File[]): void {
    unsorted.current = task.running && activity === 'sorting' ? [...unsorted.current, ...files] : files;
    setActivity('sorting');
    task.start(async (work) => {
      const sorted = await work.run('sort', unsorted.current);
      setDraft((old) => {
        const own = old.sampleName === undefined ? old : initialDraft(config);
        // In an app that opens on the sample, the configured layers are those of the sample's town.
        return withFiles(config.runSample ? withoutDefaults(own) : own, sorted);
      });
      if (run?.draft.sampleName !== undefined) setRun(undefined);
    });
  }

  // The builder changes the configuration under a running widget.
  function followConfig(): void {
    setDraft((old) => (old.sampleName === undefined ? { ...initialDraft(config), files: old.files } : old));
    if (config.runSample === 'fleet') matchSample('fleet', false);
    else if (config.runSample) matchSample('trip', true);
  }
  useKeptEffect('config', followConfig, [JSON.stringify(config)]);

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
    matchAgain(settings, filter) {
      const changed = { ...(run?.draft ?? draft), settings: { ...run?.draft.settings, ...settings } };
      setDraft(changed);
      task.start((work) => matchDraft(changed, work, filter));
    },
    matchSample: (name) => matchSample(name, false),
    startOver() {
      task.cancel();
      setDraft(initialDraft(config));
      setRun(undefined);
    },
  };
}
