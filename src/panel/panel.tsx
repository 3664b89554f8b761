import React from 'react';
import './panel.css';
import type { PanelProps } from './props';
import { TextProvider } from './text/text';
import { createRunner } from './work/runner';
import { RunnerContext } from './work/use-task';
import { Workspace } from './workspace';

export type { PanelProps, ResultLayer } from './props';

/** The analyst's interface. Each instance has its own workers and layers, and frees them when it is unmounted. */
export function Panel(props: PanelProps): React.ReactElement {
  const runner = React.useMemo(() => createRunner(props.workerUrl), [props.workerUrl]);
  React.useEffect(() => runner.release, [runner]);
  return (
    <TextProvider translate={props.translate} locale={props.locale}>
      <RunnerContext.Provider value={runner}>
        <Workspace {...props} />
      </RunnerContext.Provider>
    </TextProvider>
  );
}
