import Immutable from 'seamless-immutable';
import { demand } from './strict';

let state = Immutable({
  appConfig: { widgets: {}, dataSources: {} },
  dataSourcesInfo: {},
  widgetsRuntimeInfo: {},
  layout: 'large',
});
const listeners = new Set<() => void>();

export const store = {
  getState: () => state,
  subscribe(listener: () => void) {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  },
};

export const subscriberCount = () => listeners.size;

export function update(change: (current: typeof state) => typeof state) {
  state = change(state);
  for (const listener of [...listeners]) listener();
}

/** As the builder does it: each top-level key is replaced whole, and the app is stored as JSON. */
export function onSettingChange(changes, outputs?) {
  demand(changes.id in state.appConfig.widgets, 'onSettingChange needs the id of the widget');
  const saved = JSON.parse(JSON.stringify(changes));
  if (outputs) saved.outputDataSources = outputs.map(({ id }) => id);
  const dataSources = Object.fromEntries((outputs ?? []).map((json) => [json.id, JSON.parse(JSON.stringify(json))]));
  update((current) =>
    current
      .updateIn(['appConfig', 'widgets', changes.id], (widget) => widget.merge(saved))
      .updateIn(['appConfig', 'dataSources'], (all) => all.merge(dataSources)),
  );
}
