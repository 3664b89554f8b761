import React from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { readOutput, select, sources } from './data-sources';
import { loadIntl } from './intl';
import { createMapWidget, MAP_WIDGET_ID } from './map-widget';
import { provideModules } from './modules';
import type { ExperienceOptions } from './options';
import { onSettingChange, store, subscriberCount, update } from './store';
import { exportTable } from './table';

const THEMES = {
  light: { sys: { color: { mode: 'light', primary: { main: '#076fe5', light: '#d2e5ff', dark: '#0456b3' } } } },
  dark: { sys: { color: { mode: 'dark', primary: { main: '#4db8ff', light: '#a3daff', dark: '#00456e' } } } },
};

/** What tests can reach as the page's global `host`. */
export const host = {
  reactVersion: React.version,
  view: undefined,
  readOutput,
  subscriberCount,
  appConfig: () => store.getState().appConfig.asMutable({ deep: true }),
  dataSourceIds: () => [...sources.keys()],
  exportTable,
  select: (layerId: string, objectIds: number[]) => select(`map-${layerId}`, objectIds),
  selectIn: select,
  selectedIn: (id: string) => [...(sources.get(id).getSelectedRecordIds() ?? [])].map(Number),
  hasLayer: (id: string) => Boolean(sources.get(id)?.layer),
  /** Opening a pop-up selects its feature. */
  async openPopup(layerId: string, objectId: number) {
    const layer = host.view.map.findLayerById(layerId);
    const { features } = await layer.queryFeatures({ objectIds: [objectId], outFields: ['*'], returnGeometry: true });
    await host.view.openPopup({ features, location: host.view.center });
    select(`map-${layerId}`, [objectId]);
  },
  /** A Widget Controller keeps a closed panel mounted. */
  setState: (id: string, value: 'OPENED' | 'CLOSED') =>
    update((state) => state.setIn(['widgetsRuntimeInfo', id], { state: value })),
  /** Each layout mounts the widgets anew, as when the window narrows. `null` is a layout without them. */
  setLayout: (name: string | null) => flushSync(() => update((state) => state.set('layout', name))),
  removeWidget: (id: string) => update((state) => state.updateIn(['appConfig', 'widgets'], (all) => all.without(id))),
  /** Adds a widget, such as a Table, that reads an output data source. */
  addConsumer(id: string) {
    const useDataSources = [{ dataSourceId: `${id}-output`, mainDataSourceId: id, dataViewId: 'output' }];
    update((state) => state.setIn(['appConfig', 'widgets', `table_${id}`], { id: `table_${id}`, useDataSources }));
  },
};
export type Host = typeof host;

function addElement(className: string, parent = document.querySelector('main')!) {
  return parent.appendChild(Object.assign(document.createElement('div'), { className }));
}

/** Keeps a component rendered with the widget's current JSON, until the widget is removed from the app. */
function mount(element: HTMLElement, Component, id: string, hostProps: object) {
  function Connected() {
    const { appConfig, layout, widgetsRuntimeInfo } = React.useSyncExternalStore(store.subscribe, store.getState);
    const [json, info] = [appConfig.widgets[id], widgetsRuntimeInfo[id]];
    return json && layout ? <Component key={layout} {...json} {...info} {...hostProps} /> : null;
  }
  flushSync(() => createRoot(element).render(<Connected />));
}

export async function start(options: ExperienceOptions & { folderUrl: string }) {
  const { folderUrl, widgets = [{}], locale = 'en', map = true } = options;
  const fetchJson = async (name: string) => (await fetch(folderUrl + name)).json();
  const [manifest, defaultConfig] = await Promise.all([fetchJson('manifest.json'), fetchJson('config.json')]);
  // A portal would serve these, so the SDK's defaults, which lie beyond loopback, never apply.
  Object.assign(globalThis.arcgisModules.config.default, { portalUrl: origin, fontsUrl: `${origin}/fonts` });
  Object.assign(globalThis, { host, jimuConfig: { exbVersion: options.react === 18 ? '1.16.0' : '1.20.0' } });
  provideModules(manifest, folderUrl);

  update((state) => state.setIn(['appConfig', 'dataSources'], options.dataSources ?? {}));
  const slots = widgets.map((given, index) => {
    const id = `widget_${index + 1}`;
    const useMapWidgetIds = map ? [MAP_WIDGET_ID] : undefined;
    const json = { id, label: manifest.label, config: defaultConfig, useMapWidgetIds, ...given };
    update((state) => state.setIn(['appConfig', 'widgets', id], json));
    const element = Object.assign(addElement('widget'), { id });
    element.style.width = `${options.widgetWidthPx ?? manifest.defaultSize.width}px`;
    return element;
  });
  const mapSlot = addElement('map');
  const builderSlot = options.builder && addElement('builder');
  if (map) host.view = await createMapWidget(mapSlot, options);

  const shared = { manifest, context: { folderUrl } };
  const { default: Widget } = await System.import(`${folderUrl}dist/runtime/widget.js`);
  const intl = await loadIntl(manifest, folderUrl, 'runtime', locale);
  const theme = options.dark ? THEMES.dark : THEMES.light;
  for (const slot of slots) mount(slot, Widget, slot.id, { ...shared, intl, theme });

  if (builderSlot) {
    const { default: Setting } = await System.import(`${folderUrl}dist/setting/setting.js`);
    const intl = await loadIntl(manifest, folderUrl, 'setting', locale);
    mount(builderSlot, Setting, 'widget_1', { ...shared, intl, theme: THEMES.dark, onSettingChange });
  }
}
