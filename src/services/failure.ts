import { OmmgpsError } from '../engine/errors';
import { isJsonObject } from '../formats/text/json';
import { redact } from './address';
import type { ServiceReply } from './request';

/** Why a call gave no usable answer. */
export interface Failure {
  /** The HTTP status, or the code in an error body. 0 when no answer came. */
  code: number;
  message: string;
}

const LONGEST_MESSAGE = 300;
/** The code of a reply that claims success and cannot be understood. */
export const UNREADABLE = 200;
const TOKEN_CODES = [401, 498, 499];

/** A server often reports an error with HTTP 200, and even labels it as an image, so only the body can be believed. */
export function failureIn(reply: ServiceReply, expected: 'json' | 'bytes', token?: string): Failure | undefined {
  const failure = (code: number, message: string): Failure => ({
    code,
    message: redact(message, token).slice(0, LONGEST_MESSAGE),
  });
  if ('failure' in reply) return failure(0, reply.failure === 'timeout' ? 'it took too long' : reply.message);

  const body = jsonIn(reply.body);
  if (body?.error || body?.status === 'error') {
    const error = isJsonObject(body.error) ? body.error : { ...body, message: body.error };
    const texts = [error.message, error.description, error.details, error.messages].flat();
    const said = new Set(texts.filter((text) => typeof text === 'string' && text !== ''));
    return failure(Number(error.code) || Math.max(reply.status, 400), [...said].join(' '));
  }
  if (reply.status >= 300) return failure(reply.status, '');
  // A proxy's sign-in page, or a reply cut short.
  if (expected === 'json' && !body) return failure(UNREADABLE, 'it is not JSON');
  return undefined;
}

export function bytesIn(body: unknown): Uint8Array {
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength);
  return isArrayBuffer(body) ? new Uint8Array(body) : new Uint8Array();
}

/** `instanceof` fails for a buffer from another realm. */
function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return Object.prototype.toString.call(value) === '[object ArrayBuffer]';
}

export function jsonIn(body: unknown): Record<string, unknown> | undefined {
  let value = body;
  if (ArrayBuffer.isView(body) || isArrayBuffer(body)) {
    const bytes = bytesIn(body);
    if (!/^\s*\{/.test(new TextDecoder().decode(bytes.subarray(0, 64)))) return undefined;
    value = new TextDecoder().decode(bytes);
  }
  try {
    if (typeof value === 'string') value = JSON.parse(value);
  } catch {
    return undefined;
  }
  return isJsonObject(value) ? value : undefined;
}

export function isAuthFailure({ code }: Failure): boolean {
  return TOKEN_CODES.includes(code) || code === 403;
}

/** Whether the same call may work later. */
export function isPassing({ code }: Failure): boolean {
  return [0, UNREADABLE, 408, 429].includes(code) || (code >= 500 && code < 600 && code !== 501);
}

export function failureError(failure: Failure, url: string): OmmgpsError {
  const { code } = failure;
  const message = failure.message.replace(/\.$/, '');
  const said = message ? `error ${code}: ${message}` : `error ${code}`;
  const error = (problem: string, remedy: string): OmmgpsError =>
    new OmmgpsError(isAuthFailure(failure) ? 'auth' : 'service', problem, remedy, { file: url });

  if (code === 0) {
    return error(`The service did not answer (${message}).`, 'Check the address and your connection, then try again.');
  }
  if (code === UNREADABLE) {
    const remedy =
      'Check that the address is that of an ArcGIS service, and that no sign-in page stands in front of it.';
    return error(`The reply is not that of an ArcGIS service: ${message}.`, remedy);
  }
  if (code === 498) {
    return error(
      `The sign-in has expired or is not valid for this service (${said}).`,
      'Sign in again. On the command line, put a fresh token in OMMGPS_TOKEN.',
    );
  }
  if (TOKEN_CODES.includes(code)) {
    return error(
      `The service needs a sign-in (${said}).`,
      'Sign in. On the command line, put a token in OMMGPS_TOKEN and this address in OMMGPS_TOKEN_URL; it is sent over HTTPS only.',
    );
  }
  if (code === 403) return error(`This account may not do that (${said}).`, 'Ask the service’s owner for access.');
  if (code === 404) return error(`There is no such service or layer (${said}).`, 'Check the address.');
  if (code === 429) return error(`The service is limiting requests (${said}).`, 'Wait a few minutes, then try again.');
  if (isPassing(failure)) {
    return error(`The service keeps failing (${said}).`, 'Try again later, or ask its owner.');
  }
  return error(`The service refused the request (${said}).`, 'Check the address and the layer’s filter.');
}
