/** The Maps SDK's module of that id, from webpack/maps-sdk.js. */
export const sdk = (id: string) => globalThis.arcgisModules[id].default;

/** Logs as well as throws, so that a test fails even when the widget catches the error. */
export function demand(condition: unknown, rule: string): asserts condition {
  if (condition) return;
  console.error(`Experience Builder's API was misused: ${rule}`);
  throw new Error(rule);
}

/** Reading a member that the stand-in lacks is a failure, not `undefined`. */
export function strict<T extends object>(name: string, members: T): T {
  return new Proxy(members, {
    get(target, key) {
      // Promises and React's development build probe every object for these.
      const probed = typeof key === 'symbol' || ['then', '$$typeof', 'toJSON'].includes(key);
      demand(probed || key in target, `${name}.${String(key)} is not in the stand-in`);
      return target[key];
    },
  });
}
