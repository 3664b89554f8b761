export type ErrorCode =
  | 'empty-input'
  | 'truncated-input'
  | 'unknown-format'
  | 'unsupported'
  | 'bad-value'
  | 'missing-column'
  | 'missing-input'
  | 'ambiguous'
  | 'too-large'
  | 'no-overlap'
  | 'bad-setting'
  | 'service'
  | 'auth'
  | 'save-failed'
  | 'cancelled'
  | 'io'
  | 'internal';

interface ErrorPlace {
  /** File name, or service URL without its token. */
  file?: string;
  /** Counted from 1. */
  line?: number;
}

/** An error as plain data, so that it can cross a worker boundary or go into a report. */
export interface ErrorRecord extends ErrorPlace {
  code: ErrorCode;
  problem: string;
  remedy: string;
}

/** The only error that OMMGPS throws on purpose. `problem` and `remedy` are whole sentences. */
export class OmmgpsError extends Error {
  override readonly name = 'OmmgpsError';
  readonly file?: string;
  readonly line?: number;

  constructor(
    readonly code: ErrorCode,
    readonly problem: string,
    readonly remedy: string,
    place: ErrorPlace & { cause?: unknown } = {},
  ) {
    const where = [place.file, place.line === undefined ? '' : `line ${place.line}`].filter(Boolean).join(', ');
    super(`${where ? `${where}: ` : ''}${problem} ${remedy}`, { cause: place.cause });
    this.file = place.file;
    this.line = place.line;
  }

  static fromRecord(record: ErrorRecord): OmmgpsError {
    return new OmmgpsError(record.code, record.problem, record.remedy, { file: record.file, line: record.line });
  }
}

export function toErrorRecord(error: unknown): ErrorRecord {
  if (error instanceof OmmgpsError) {
    return { code: error.code, problem: error.problem, remedy: error.remedy, file: error.file, line: error.line };
  }
  return {
    code: 'internal',
    problem: `Unexpected failure: ${error instanceof Error ? error.message : String(error)}.`,
    remedy: 'This is a fault in OMMGPS: please report it, with the input if you can.',
  };
}
