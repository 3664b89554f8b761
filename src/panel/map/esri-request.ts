import esriRequest from '@arcgis/core/request';
import type { ServiceCall, ServiceReply } from '../../services/request';

interface RequestFailure {
  name?: string;
  message?: string;
  details?: { httpStatus?: number; messages?: string[]; getHeader?: (name: string) => string | null };
}

/** Sends a call through the SDK, which adds the app's sign-in, proxy and interceptors. */
export async function sendThroughSdk(call: ServiceCall, signal: AbortSignal): Promise<ServiceReply> {
  try {
    const { data } = await esriRequest(call.url, {
      query: call.params,
      method: call.method === 'post' ? 'post' : 'auto',
      responseType: call.response === 'bytes' ? 'array-buffer' : 'json',
      authMode: call.needsSignIn ? 'immediate' : 'auto',
      // A save reads back what arrived, and a stale answer would make it send again.
      cacheBust: call.response === 'json',
      signal,
    });
    return { status: 200, body: data };
  } catch (error) {
    if (signal.aborted) throw error;
    const { name = '', message = '', details } = error as RequestFailure;
    // Closing the sign-in dialog gives the message "ABORTED", which says nothing.
    if (name.startsWith('identity-manager:'))
      return { status: 499, body: { error: { code: 499, message: name.endsWith('user-aborted') ? '' : message } } };
    const status = Number(details?.httpStatus ?? 0);
    if (!status) return { status: 0, failure: /timeout/i.test(message) ? 'timeout' : 'network', message };
    const retryAfter = details?.getHeader?.('retry-after') ?? undefined;
    return { status, body: { error: { code: status, message, details: details?.messages } }, retryAfter };
  }
}
