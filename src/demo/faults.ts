import type { RequestHandler } from 'express';
import { RestError } from './rest';

/** Each fault, with the operation that it strikes unless another is named. `undefined` means any. */
const DEFAULT_OPERATIONS = {
  'expired-token': undefined,
  'rate-limit': undefined,
  /** 503, with `Retry-After: 7`. */
  busy: undefined,
  'server-error': undefined,
  /** An error in the body of an HTTP 200. */
  'error-body': undefined,
  /** A gateway times out, and the request was carried out all the same. */
  'timeout-after-edit': 'applyEdits',
  /** The request is carried out and never answered. */
  'hang-after-edit': 'applyEdits',
  /** A gateway times out, and the edit is applied only when the next one comes. */
  'late-edit': 'applyEdits',
  /** `skip` counts features here, and the one feature that it picks is refused `times` times. */
  'refuse-feature': 'applyEdits',
  'refuse-delete': 'applyEdits',
  /** A page without features that says there are more. */
  'empty-page': 'query',
  /** A list of ids that is cut at `maxRecordCount`. */
  'short-id-list': 'query',
  'error-as-tiff': 'exportImage',
  'missing-tile': 'tile',
  /** A tile with no valid pixel, in place of a missing one. */
  'blank-tile': 'tile',
} as const;

type FaultKind = keyof typeof DEFAULT_OPERATIONS;

interface Fault {
  kind: FaultKind;
  /** The last word of the URL, such as `query` or `createService`. A layer's or service's description is `info`. */
  operation?: string;
  /** How many chances to let pass first. */
  skip?: number;
  /** How often to strike: once unless given, and `Infinity` for always. */
  times?: number;
}

/** The faults that are waiting to strike. */
export class PlannedFaults {
  private waiting: (Required<Omit<Fault, 'operation'>> & { operation?: string; victim?: string })[] = [];

  add(fault: Fault): void {
    this.waiting.push({ operation: DEFAULT_OPERATIONS[fault.kind], skip: 0, times: 1, ...fault });
  }

  clear(): void {
    this.waiting = [];
  }

  /** Those that have not yet struck as often as asked. */
  get pending(): FaultKind[] {
    return this.waiting.filter(({ times }) => times > 0).map(({ kind }) => kind);
  }

  /** With a `subject`, the fault sticks to the first one that it strikes. */
  strikes(kind: FaultKind, operation: string, subject?: string): boolean {
    for (const fault of this.waiting) {
      if (fault.kind !== kind || fault.times <= 0 || (fault.operation ?? operation) !== operation) continue;
      if (fault.skip-- > 0 || (fault.victim ??= subject) !== subject) continue;
      fault.times--;
      return true;
    }
    return false;
  }
}

export function operationOf(path: string): string {
  if (path.includes('/tile/')) return 'tile';
  const last = path.split('/').filter(Boolean).at(-1) ?? '';
  return /^(\d+|\w+Server)$/.test(last) ? 'info' : last;
}

/** The faults that need no knowledge of the operation. */
export function transportFaults(faults: PlannedFaults): RequestHandler {
  let late: (() => void) | undefined;
  return (request, response, next) => {
    const operation = operationOf(request.path);
    const strikes = (kind: FaultKind): boolean => faults.strikes(kind, operation);
    const timeOut = (): unknown => response.status(504).type('html').send('<h1>504 Gateway Time-out</h1>');

    if (strikes('expired-token')) return next(new RestError(498, 'Invalid token.'));
    if (strikes('error-body')) return next(new RestError(400, 'Unable to complete operation.', ['Injected fault.']));
    if (strikes('rate-limit')) return void response.status(429).json(new RestError(429, 'Too many requests.').body);
    if (strikes('busy')) return void response.status(503).set('Retry-After', '7').type('html').send('<h1>Busy</h1>');
    if (strikes('server-error')) return void response.status(500).type('html').send('<h1>Internal Server Error</h1>');

    if (operation === 'applyEdits') {
      late?.();
      late = undefined;
    }
    if (strikes('late-edit')) {
      late = next;
      return void timeOut();
    }
    if (strikes('hang-after-edit')) response.json = () => response;
    else if (strikes('timeout-after-edit')) response.json = () => (timeOut(), response);
    next();
  };
}
