import * as reactiveUtils from '@arcgis/core/core/reactiveUtils';
import React from 'react';

/** Renders again when the SDK properties that `read` touches change. It must give a primitive. */
export function useWatched<Value extends string | number | boolean | undefined>(
  read: () => Value,
  dependencies: unknown[],
): Value {
  const subscribe = React.useCallback((onChange: () => void) => {
    const handle = reactiveUtils.watch(read, onChange);
    return () => handle.remove();
  }, dependencies);
  return React.useSyncExternalStore(subscribe, read);
}
