import React from 'react';
import './panel.css';
import type { PanelProps } from './props';
import { StoreContext, useStore } from './state/use-kept';
import { TextProvider } from './text/text';
import { createRunner } from './work/runner';
import { RunnerContext } from './work/use-task';
import { Workspace } from './workspace';

export type { PanelProps, ResultLayer } from './props';

/** The analyst's interface. Each instance has its own workers and layers, which are freed with its store. */
export function Panel(props: PanelProps): React.ReactElement {
  const own = useStore();
  const store = props.store ?? own;
  const runner = store.keep(
    'runner',
    () => createRunner(props.workerUrl),
    ({ release }) => release(),
  );
  return (
    <TextProvider translate={props.translate} locale={props.locale}>
      <StoreContext.Provider value={store}>
        <RunnerContext.Provider value={runner}>
          <Workspace {...props} />
        </RunnerContext.Provider>
      </StoreContext.Provider>
    </TextProvider>
  );
}
