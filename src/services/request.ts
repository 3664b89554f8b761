export interface ServiceCall {
  url: string;
  /** Sent as the query string of a GET or the form body of a POST. */
  params: Record<string, string>;
  method: 'get' | 'post';
  response: 'json' | 'bytes';
  /** The sign-in must go with it although the service does not ask, as for an owner's edit to a public layer. */
  needsSignIn?: boolean;
}

export type ServiceReply =
  /** The server answered. A body such as `{error: {code, message}}` is passed on as it is, whatever the status. `retryAfter` is the header. */
  | { status: number; body: unknown; retryAfter?: string }
  /** No answer came, so an edit may or may not have been applied. */
  | { status: 0; failure: 'timeout' | 'network'; message: string };

/**
 * Sends one call, and adds the sign-in. The caller supplies it: `esri/request` in a map, `fetch` on the command line.
 * Calls and replies are plain data, so a worker can borrow the page's function. It rejects only when cancelled.
 */
export type RequestFunction = (call: ServiceCall) => Promise<ServiceReply>;
