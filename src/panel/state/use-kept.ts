import React from 'react';
import { Store, Watchable } from './store';

/** The panel's store; inside the Results and Save tabs, that of the result, which is released with it. */
export const StoreContext = React.createContext<Store | undefined>(undefined);

/** Outside a panel, one that lasts as long as the component. */
export function useStore(): Store {
  const [own] = React.useState(() => new Store());
  React.useEffect(() => () => own.release(), [own]);
  return React.useContext(StoreContext) ?? own;
}

/** `useState` that survives a remount. The key is unique within the store. */
export function useKept<Value>(key: string, initial: Value | (() => Value)): [Value, Watchable<Value>['set']] {
  const kept = useStore().keep(
    key,
    () => new Watchable(typeof initial === 'function' ? (initial as () => Value)() : initial),
  );
  return [React.useSyncExternalStore(kept.subscribe, kept.get), kept.set];
}

interface KeptEffect {
  dependencies?: unknown[];
  cleanUp?: ReturnType<React.EffectCallback>;
}

/** `useEffect` that a remount neither undoes nor repeats. It is cleaned up by a change, or with the store. */
export function useKeptEffect(key: string, effect: React.EffectCallback, dependencies: unknown[]): void {
  const kept = useStore().keep<KeptEffect>(
    key,
    () => ({}),
    ({ cleanUp }) => cleanUp?.(),
  );
  React.useEffect(() => {
    if (kept.dependencies?.every((old, i) => Object.is(old, dependencies[i]))) return;
    kept.cleanUp?.();
    kept.dependencies = dependencies;
    kept.cleanUp = effect();
  }, [kept, ...dependencies]);
}
