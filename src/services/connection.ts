import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';
import type { Notify } from '../engine/notices';
import { parseAddress } from './address';
import { bytesIn, failureError, failureIn, isPassing, jsonIn, UNREADABLE, type CallFailure } from './failure';
import type { RequestFunction, ServiceCall } from './request';

export interface ServiceOptions {
  request: RequestFunction;
  notify?: Notify;
  progress?: (done: number, total: number) => void;
  signal?: AbortSignal;
  /** The pause before each new try of a call that failed in passing. */
  retryDelaysMs?: readonly number[];
}

export type CallOutcome<Body> = { body: Body; failure?: undefined } | { failure: CallFailure };
export type Params = Record<string, string>;

const RETRY_DELAYS_MS = [500, 1500, 4000, 10_000];
const FIRST_CONTACT_RETRIES = 2;
/** Quotas are counted by the minute, so the pauses must add up to one. */
const RATE_LIMIT_FACTORS = [2, 2, 4, 4];
/** However long a server asks for. */
const LONGEST_WAIT_MS = 120_000;
const SECRET_NAME = /token|key|secret|password|auth|sig/i;

/** One service, layer or portal. It keeps a pasted token and parameters to itself, and turns failures into retries or errors. */
export class Connection {
  /** Safe to show. */
  readonly url: string;
  /** Sent with every call. */
  readonly #parameters: Params;
  private hasAnswered = false;
  private needsSignIn = false;

  constructor(
    address: string,
    readonly options: ServiceOptions,
    inherited: Params = {},
  ) {
    const parsed = parseAddress(address);
    this.url = parsed.url;
    this.#parameters = { ...inherited, ...parsed.parameters, ...(parsed.token && { token: parsed.token }) };
  }

  /** Another address under the same sign-in, perhaps with more parameters for every call. */
  at(url: string, parameters: Params = {}): Connection {
    return new Connection(url, this.options, { ...this.#parameters, ...parameters });
  }

  /** From now on, for a service that would take us for an anonymous visitor. */
  alwaysSignIn(): void {
    this.needsSignIn = true;
  }

  /** For calls that change nothing. `Body` is what the REST reference promises. */
  async json<Body>(path: string, params: Params = {}, method: 'get' | 'post' = 'get'): Promise<Body> {
    const outcome = await this.tryJson<Body>(path, params, method);
    if (outcome.failure) throw this.error(outcome.failure);
    return outcome.body;
  }

  tryJson<Body>(path: string, params: Params, method: 'get' | 'post'): Promise<CallOutcome<Body>> {
    return this.repeat(() => this.send<Body>(path, { ...params, f: 'json' }, method, 'json'));
  }

  tryBytes(path: string, params: Params = {}): Promise<CallOutcome<Uint8Array>> {
    return this.repeat(() => this.send<Uint8Array>(path, params, 'get', 'bytes'));
  }

  /** For calls that change something: sent once, because one that seems to have failed may have been applied. */
  edit<Body>(path: string, params: Params): Promise<CallOutcome<Body>> {
    return this.send<Body>(path, { ...params, f: 'json' }, 'post', 'json');
  }

  error(failure: CallFailure): OmmgpsError {
    return failureError(failure, this.url);
  }

  /** Waits before a new try, counting failed tries from 0. False when no more should be made. */
  async backOff(failedTry: number, failure?: CallFailure): Promise<boolean> {
    const { retryDelaysMs = RETRY_DELAYS_MS, signal } = this.options;
    if (failedTry >= retryDelaysMs.length) return false;
    const factor = failure?.code === 429 ? (RATE_LIMIT_FACTORS[failedTry] ?? 1) : 1;
    const delayMs = Math.max(retryDelaysMs[failedTry] * factor, Math.min(failure?.retryAfterMs ?? 0, LONGEST_WAIT_MS));
    this.throwIfCancelled();
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, delayMs);
      signal?.addEventListener('abort', wake);
    });
    return true;
  }

  private async repeat<Body>(send: () => Promise<CallOutcome<Body>>): Promise<CallOutcome<Body>> {
    for (let failedTry = 0; ; failedTry++) {
      const outcome = await send();
      if (!outcome.failure || !isPassing(outcome.failure)) return outcome;
      // A mistyped address should not take long to report.
      const looksWrong = !this.hasAnswered && [0, UNREADABLE].includes(outcome.failure.code);
      if (looksWrong && failedTry >= FIRST_CONTACT_RETRIES) return outcome;
      if (!(await this.backOff(failedTry, outcome.failure))) return outcome;
    }
  }

  private async send<Body>(
    path: string,
    params: Params,
    method: ServiceCall['method'],
    response: ServiceCall['response'],
  ): Promise<CallOutcome<Body>> {
    this.throwIfCancelled();
    const reply = await this.options
      .request({
        url: this.url + path,
        params: { ...this.#parameters, ...params },
        method,
        response,
        ...(this.needsSignIn && { needsSignIn: true }),
      })
      .catch((error: unknown) => {
        this.throwIfCancelled();
        throw error;
      });
    const secrets = Object.entries(this.#parameters).filter(([name]) => SECRET_NAME.test(name));
    const failure = failureIn(reply, response, ...secrets.map(([, value]) => value));
    if (failure) return { failure };
    this.hasAnswered = true;
    const body = 'body' in reply ? reply.body : undefined;
    return { body: (response === 'json' ? jsonIn(body) : bytesIn(body)) as Body };
  }

  throwIfCancelled(): void {
    if (this.options.signal?.aborted) throw new OmmgpsError('cancelled', msg`Cancelled.`, msg`Start again when ready.`);
  }
}
