import { isServiceUrl, redact, siteOf, withoutToken } from './address';
import { failureIn, jsonIn } from './failure';
import type { RequestFunction, ServiceCall, ServiceReply } from './request';

interface FetchRequestOptions {
  token?: string;
  /** The token goes to the ArcGIS sites of these services or portals, and nowhere else. */
  tokenUrls?: string[];
  /** For a token that was issued for one referer. It is sent only beside a token. */
  referer?: string;
  timeoutMs?: number;
  signal?: AbortSignal;
}

const TIMEOUT_MS = 120_000;
const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const TOKEN_REQUIRED = 499;
const TOKEN_HEADER = 'X-Esri-Authorization';

/** A `RequestFunction` over `fetch`, for use outside a map. */
export function createFetchRequest(options: FetchRequestOptions = {}): RequestFunction {
  const token = options.token?.trim() || undefined;
  const sites = new Set((options.tokenUrls ?? []).filter(isServiceUrl).map((url) => siteOf(withoutToken(url))));

  return async (call) => {
    const { token: pasted, ...params } = call.params;
    const tokenFor = (url: string): string | undefined => {
      if (!isPrivate(url)) return undefined;
      if (pasted && sameSite(siteOf(call.url), url)) return pasted;
      return [...sites].some((site) => sameSite(site, url)) ? token : undefined;
    };
    const timeout = AbortSignal.timeout(options.timeoutMs ?? TIMEOUT_MS);
    const signal = options.signal ? AbortSignal.any([options.signal, timeout]) : timeout;
    try {
      const reply = await follow({ ...call, params }, tokenFor, signal, options.referer);
      // A portal hosts its services on another site, and its word for that is as good as the user's.
      const hosted = call.url.endsWith('/createService') && 'body' in reply && jsonIn(reply.body)?.serviceurl;
      if (typeof hosted === 'string' && token && tokenFor(call.url) === token) sites.add(siteOf(hosted));
      const failure = failureIn(reply, call.response, token);
      return failure?.code && typeof failure.message === 'string' ? { ...reply, body: { error: failure } } : reply;
    } catch (error) {
      options.signal?.throwIfAborted();
      const cause = error instanceof Error && error.cause ? error.cause : error;
      const { message, code } = cause as { message?: string; code?: string };
      const failure = timeout.aborted ? 'timeout' : 'network';
      return { status: 0, failure, message: redact(message || String(code), token, pasted) };
    }
  };
}

/** A move from HTTP to HTTPS stays within the site. */
function sameSite(site: string, url: string): boolean {
  return [site, site.replace(/^http:/, 'https:')].includes(siteOf(url));
}

function isPrivate(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** Redirects are followed here, since `fetch` would carry the token along, or turn a POST into an empty GET. */
async function follow(
  call: ServiceCall,
  tokenFor: (url: string) => string | undefined,
  signal: AbortSignal,
  referer?: string,
): Promise<ServiceReply> {
  let url = new URL(call.url);
  if (call.method === 'get') url.search = new URLSearchParams(call.params).toString();
  let tokenInUrl = false;

  for (let hop = 0; hop <= MOST_REDIRECTS; hop++) {
    const token = tokenFor(url.href);
    url.searchParams.delete('token');
    const headers: Record<string, string> = token && referer ? { Referer: referer } : {};
    const init: RequestInit = { redirect: 'manual', signal, headers };
    if (call.method === 'post') {
      init.method = 'POST';
      init.body = new URLSearchParams(token ? { ...call.params, token } : call.params);
    } else if (token && tokenInUrl) url.searchParams.set('token', token);
    // A header stays out of the server's logs.
    else if (token) headers[TOKEN_HEADER] = `Bearer ${token}`;

    const response = await fetch(url, init);
    const bytes = new Uint8Array(await response.arrayBuffer());
    const location = response.headers.get('location');
    if (location && REDIRECTS.includes(response.status)) {
      url = new URL(location, url);
      continue;
    }
    const retryAfter = response.headers.get('retry-after');
    const body = call.response === 'json' ? jsonIn(bytes) : bytes;
    const reply = { status: response.status, body, ...(retryAfter && { retryAfter }) };
    // Some proxies drop the header.
    if (!headers[TOKEN_HEADER] || failureIn(reply, call.response)?.code !== TOKEN_REQUIRED) return reply;
    tokenInUrl = true;
  }
  return { status: 310, body: { error: { code: 310, message: 'Too many redirects.' } } };
}
