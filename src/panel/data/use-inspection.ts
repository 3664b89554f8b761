import React from 'react';
import type FeatureLayerView from '@arcgis/core/views/layers/FeatureLayerView';
import { INPUT_ROLES } from '../../pipeline/job';
import { useWatched } from '../map/use-watched';
import { isGiven, orderToInspect, selectionInUse, usesFiles, type Setup } from '../setup';
import { useTask, type Task } from '../work/use-task';
import type { PanelInspection } from '../work/inspect';

export interface Inspecting {
  /** The last one stays until the next is ready, so that the form does not jump. */
  inspection?: PanelInspection;
  /** True from the very render in which the inputs change, which is before the task starts. */
  pending: boolean;
  task: Task;
}

/** Reads the inputs again whenever they, their corrections, or the track layer's filter or selection change. */
export function useInspection(setup: Setup, paused: boolean): Inspecting {
  const task = useTask();
  const [inspection, setInspection] = React.useState<PanelInspection>();
  const { draft, origins, view } = setup;
  const entry = origins.track.kind === 'layer' ? origins.track.entry : undefined;
  const filter = useWatched(() => {
    const layerView = view?.allLayerViews?.find(({ layer }) => layer === entry?.features) as
      FeatureLayerView | undefined;
    return JSON.stringify([entry?.filter?.(), layerView?.filter]);
  }, [view, entry]);
  const roles = INPUT_ROLES.filter((role) => usesFiles(setup, role));
  const isEmpty = roles.length === 0 && !isGiven(origins.track);
  const address = origins.track.kind === 'address' ? origins.track.url : '';
  const selection = selectionInUse(setup, 'track');
  const choices = JSON.stringify([roles, filter, address, selection, draft.read]);

  const wanted = React.useMemo(() => ({ done: false }), [draft.files, entry, choices]);
  const [answered, setAnswered] = React.useState<object>();
  React.useEffect(() => {
    if (wanted.done) return undefined;
    if (isEmpty) setInspection(undefined);
    if (isEmpty || paused) return undefined;
    task.start(async ({ run, signal }) => {
      try {
        setInspection(await run('inspect', await orderToInspect(setup)));
        wanted.done = true;
      } catch (error) {
        if (!signal.aborted) setInspection(undefined);
        throw error;
      } finally {
        if (!signal.aborted) setAnswered(wanted);
      }
    });
    return task.cancel;
  }, [wanted, paused]);
  return { inspection, pending: task.running || (!isEmpty && !paused && answered !== wanted), task };
}
