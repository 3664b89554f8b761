import { OmmgpsError } from '../engine/errors';
import { joined, msg, type Message } from '../engine/message';
import { isJsonObject } from '../formats/text/json';
import { redact } from './address';
import type { ServiceReply } from './request';

/** Why a call gave no usable answer. */
export interface CallFailure {
  /** The HTTP status, or the code in an error body. 0 when no answer came. */
  code: number;
  /** The server's own words are a string. */
  message: string | Message;
  /** How long the server asked us to wait. */
  retryAfterMs?: number;
}

const LONGEST_MESSAGE = 300;
/** The code of a reply that claims success and cannot be understood. */
export const UNREADABLE = 200;
const TOKEN_CODES = [401, 498, 499];

/** A server often reports an error with HTTP 200, and even labels it as an image, so only the body can be believed. */
export function failureIn(
  reply: ServiceReply,
  expected: 'json' | 'bytes',
  ...secrets: (string | undefined)[]
): CallFailure | undefined {
  const failure = (code: number, said: string): CallFailure => {
    const retryAfterMs = waitAskedMs('retryAfter' in reply ? reply.retryAfter : undefined, said);
    const message = redact(said, ...secrets)
      .slice(0, LONGEST_MESSAGE)
      .replace(/\.$/, '');
    return retryAfterMs > 0 ? { code, message, retryAfterMs } : { code, message };
  };
  if ('failure' in reply) {
    return reply.failure === 'timeout' ? { code: 0, message: msg`it took too long` } : failure(0, reply.message);
  }

  const body = jsonIn(reply.body);
  if (body?.error || body?.status === 'error') {
    const error = isJsonObject(body.error) ? body.error : { ...body, message: body.error };
    const texts = [error.message, error.description, error.details, error.messages].flat();
    const said = new Set(texts.filter((text) => typeof text === 'string' && text !== ''));
    return failure(Number(error.code) || Math.max(reply.status, 400), [...said].join(' '));
  }
  if (reply.status >= 300) return failure(reply.status, '');
  // A proxy's sign-in page, or a reply cut short.
  if (expected === 'json' && !body) return { code: UNREADABLE, message: msg`it is not JSON` };
  return undefined;
}

/** The header holds seconds or a date. ArcGIS Online says it in the error instead: "Retry after 60 sec." */
function waitAskedMs(header: string | undefined, said: string): number {
  const asked = header ?? /retry after (\d+) sec/i.exec(said)?.[1] ?? '';
  return /^\d+$/.test(asked) ? 1000 * Number(asked) : Date.parse(asked) - Date.now();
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

export function isAuthFailure({ code }: CallFailure): boolean {
  return TOKEN_CODES.includes(code) || code === 403;
}

/** Whether the same call may work later. */
export function isPassing({ code }: CallFailure): boolean {
  return [0, UNREADABLE, 408, 429].includes(code) || (code >= 500 && code < 600 && code !== 501);
}

export function describeFailure({ code, message }: CallFailure): Message {
  return message ? msg`error ${String(code)}: ${message}` : msg`error ${String(code)}`;
}

export function failureError(failure: CallFailure, url: string): OmmgpsError {
  const { code, message } = failure;
  const said = describeFailure(failure);
  const error = (problem: Message, remedy: Message): OmmgpsError =>
    new OmmgpsError(isAuthFailure(failure) ? 'auth' : 'service', problem, remedy, { file: url });

  if (code === 0) {
    return error(
      msg`The service did not answer (${message}).`,
      msg`Check the address and your connection, then try again.`,
    );
  }
  if (code === UNREADABLE) {
    const remedy = msg`Check that the address is that of an ArcGIS service, and that no sign-in page stands in front of it.`;
    return error(msg`The reply is not that of an ArcGIS service: ${message}.`, remedy);
  }
  if (code === 498) {
    return error(
      msg`The sign-in has expired or is not valid for this service (${said}).`,
      joined([
        msg`Sign in again.`,
        {
          commandLine: msg`On the command line, put a fresh token in OMMGPS_TOKEN, and any referer that it was issued for in OMMGPS_REFERER.`,
        },
      ]),
    );
  }
  if (TOKEN_CODES.includes(code)) {
    return error(
      msg`The service needs a sign-in (${said}).`,
      joined([
        msg`Sign in.`,
        {
          commandLine: msg`On the command line, put a token in OMMGPS_TOKEN and this address in OMMGPS_TOKEN_URL; it is sent over HTTPS only.`,
        },
      ]),
    );
  }
  if (code === 403)
    return error(msg`This account may not do that (${said}).`, msg`Ask the service’s owner for access.`);
  if (code === 404) return error(msg`There is no such service or layer (${said}).`, msg`Check the address.`);
  if (code === 429)
    return error(msg`The service is limiting requests (${said}).`, msg`Wait a few minutes, then try again.`);
  if (isPassing(failure)) {
    return error(msg`The service keeps failing (${said}).`, msg`Try again later, or ask its owner.`);
  }
  return error(msg`The service refused the request (${said}).`, msg`Check the address and the layer’s filter.`);
}
