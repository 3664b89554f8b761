import React from 'react';
import { useStore } from './use-kept';

/**
 * Has the browser ask before the page closes while `wouldLoseWork`. That is asked at the last moment, and even while
 * the panel is not mounted, so it must read the store and not a render's values.
 */
export function useLeaveWarning(key: string, wouldLoseWork: () => boolean): void {
  const store = useStore();
  React.useEffect(() => {
    const warn = (event: Event): void => {
      if (wouldLoseWork()) event.preventDefault();
    };
    const listen = (): void => window.addEventListener('beforeunload', warn);
    store.keep(key, listen, () => window.removeEventListener('beforeunload', warn));
  }, [store, key]);
}
