import { getAppStore } from 'jimu-core';
import { Store } from '../../panel/state/store';

const stores = new Map<string, Store>();

/** The same store at every mounting of a widget. It is released when the widget leaves the app. */
export function storeOf(widgetId: string): Store {
  const known = stores.get(widgetId);
  if (known) return known;
  const store = new Store();
  stores.set(widgetId, store);
  const unsubscribe = getAppStore().subscribe(() => {
    if (getAppStore().getState().appConfig.widgets[widgetId]) return;
    unsubscribe();
    stores.delete(widgetId);
    // Once the widget is unmounted, or it would fill the store again.
    setTimeout(() => store.release());
  });
  return store;
}
