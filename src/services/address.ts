import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';

/** What a pasted URL holds. Only `url` is safe to show. */
interface Address {
  url: string;
  token?: string;
  /** The filter of a pasted query. */
  where?: string;
  /** The layer's own, such as `gdbVersion` or a gateway's key, which go with every request. */
  parameters: Record<string, string>;
}

const OPERATION = /\/(query|applyEdits|addFeatures|exportImage)$/i;
/** These would change what a request means. */
const NOT_PASSED_ON =
  /^(f|token|apikey|where|callback|objectids|orderbyfields|insr|outsr|outfields|(return|result|geometry)\w*)$/i;

export function isServiceUrl(text: string): boolean {
  return /^\s*https?:\/\//i.test(text);
}

/** The URL without its query, fragment and password: the form to print or store. */
export function withoutToken(url: string): string {
  return url
    .trim()
    .replace(/[?#&;].*$/s, '')
    .replace(/^(\w+:\/\/)[^/]*@/, '$1');
}

export function parseAddress(text: string): Address {
  let parsed: URL | undefined;
  try {
    if (isServiceUrl(text)) parsed = new URL(withoutToken(text));
  } catch {
    // Reported below. The parser's own error would quote the token.
  }
  if (!parsed) {
    throw new OmmgpsError(
      'bad-value',
      msg`This is not the address of a service.`,
      msg`Give a URL such as https://host/arcgis/rest/services/Roads/FeatureServer/0.`,
      { file: withoutToken(text) },
    );
  }
  if (/\/home\/item\.html$/i.test(parsed.pathname)) {
    const remedy = msg`Copy the URL that the page shows at its lower right, which ends in FeatureServer or ImageServer.`;
    throw new OmmgpsError('bad-value', msg`This is an item’s page, not its service.`, remedy, { file: parsed.href });
  }
  const query = new URLSearchParams(/[?&]([^#]*)/.exec(text.trim())?.[1]);
  const params = new Map([...query].map(([name, value]) => [name.toLowerCase(), value]));
  const path = parsed.pathname.replace(/\/+$/, '');
  // What follows an operation's name is meant for that one operation.
  const isOwn = (name: string): boolean =>
    OPERATION.test(path) ? /^gdbVersion$/i.test(name) : !NOT_PASSED_ON.test(name);
  return {
    url: parsed.origin + path.replace(OPERATION, ''),
    parameters: Object.fromEntries([...query].filter(([name, value]) => value !== '' && isOwn(name))),
    token: params.get('token') || params.get('apikey') || undefined,
    where: params.get('where') || undefined,
  };
}

/**
 * The ArcGIS site that a URL belongs to, which is what issues and accepts a token. On ArcGIS Online many
 * organisations share one host, and only the start of the path tells them apart.
 */
export function siteOf(url: string): string {
  const { origin, pathname } = new URL(url);
  const path = `${pathname.toLowerCase().replace(/\/+$/, '')}/`;
  const end = path.search(/\/(sharing|home|rest)\/|\/(feature|map|image)server\//);
  return `${origin}${end < 0 ? path : path.slice(0, end + 1)}`;
}

/** Where the service of this URL is administered. */
export function adminUrlOf(url: string): string {
  return url.replace(/\/rest\/services\//i, '/rest/admin/services/').replace(/\/\d+$/, '');
}

/** Blanks the given tokens, and anything else that is labelled as one, in text that came from elsewhere. */
export function redact(text: string, ...tokens: (string | undefined)[]): string {
  let clean = text.replace(/\b(token|apikey)=[^\s&"'<>]+/gi, '$1=***');
  for (const token of tokens) {
    if (token) clean = clean.replaceAll(token, '***').replaceAll(encodeURIComponent(token), '***');
  }
  return clean;
}
