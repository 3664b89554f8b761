const FORMS = {
  features: /^(.*\/(?:Feature|Map)Server\/\d+)(?:\/query)?\/?$/i,
  terrain: /^(.*\/ImageServer)\/?$/i,
};

/** The address to store, or undefined if it is of another kind. Every viewer can read it, so a token is dropped. */
export function layerUrl(typed: string, kind: keyof typeof FORMS): string | undefined {
  try {
    const { protocol, origin, pathname } = new URL(typed.trim());
    const path = /^https?:$/.test(protocol) ? FORMS[kind].exec(pathname)?.[1] : undefined;
    return path && origin + path;
  } catch {
    return undefined;
  }
}
