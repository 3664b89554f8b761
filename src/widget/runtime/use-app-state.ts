import { getAppStore } from 'jimu-core';
import React from 'react';

const subscribe = (listener: () => void): (() => void) => getAppStore().subscribe(listener);

/** Reads again whenever anything in the app changes, and renders again when the value differs. */
export function useAppState<Value extends string | boolean>(read: () => Value): Value {
  return React.useSyncExternalStore(subscribe, read);
}
