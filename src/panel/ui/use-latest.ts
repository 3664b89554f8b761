import React from 'react';

/** For an effect that needs the newest value, and must not start again when it changes. */
export function useLatest<Value>(value: Value): { readonly current: Value } {
  const ref = React.useRef(value);
  React.useLayoutEffect(() => {
    ref.current = value;
  });
  return ref;
}
