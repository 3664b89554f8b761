import { inEnglish, msg, type Message } from './message';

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

/** For a host that words an error in its own way. */
export interface ErrorText {
  problem: Message;
  remedy: Message;
}

/** One answer to an `ambiguous` error: the reading options that give it, and the first rows as they would be read. */
export interface Answer {
  label: Message;
  options: object;
  rows: { vehicle: string; timeMs: number; lonDeg: number; latDeg: number }[];
}

/** An error as plain data, so that it can cross a worker boundary or go into a report. */
export interface ErrorRecord extends ErrorPlace {
  code: ErrorCode;
  problem: string;
  remedy: string;
  text?: ErrorText;
  answers?: Answer[];
}

const asMessage = (words: Message | string): Message => (typeof words === 'string' ? msg`${words}` : words);

/** The only error that OMMGPS throws on purpose. `problem` and `remedy` are whole sentences, in English. */
export class OmmgpsError extends Error {
  override readonly name = 'OmmgpsError';
  readonly problem: string;
  readonly remedy: string;
  readonly text: ErrorText;
  readonly file?: string;
  readonly line?: number;
  readonly answers?: Answer[];

  constructor(
    readonly code: ErrorCode,
    problem: Message | string,
    remedy: Message | string,
    place: ErrorPlace & { cause?: unknown; answers?: Answer[] } = {},
  ) {
    const where = [place.file, place.line === undefined ? '' : `line ${place.line}`].filter(Boolean).join(', ');
    super(`${where ? `${where}: ` : ''}${inEnglish(problem)} ${inEnglish(remedy)}`, { cause: place.cause });
    this.problem = inEnglish(problem);
    this.remedy = inEnglish(remedy);
    this.text = { problem: asMessage(problem), remedy: asMessage(remedy) };
    this.file = place.file;
    this.line = place.line;
    this.answers = place.answers;
  }

  static fromRecord(record: ErrorRecord): OmmgpsError {
    const { problem, remedy } = record.text ?? record;
    return new OmmgpsError(record.code, problem, remedy, record);
  }
}

export function toErrorRecord(error: unknown): ErrorRecord {
  if (error instanceof OmmgpsError) {
    const { code, problem, remedy, text, file, line, answers } = error;
    return { code, problem, remedy, text, file, line, ...(answers && { answers }) };
  }
  const problem = msg`Unexpected failure: ${error instanceof Error ? error.message : String(error)}.`;
  const remedy = msg`This is a fault in OMMGPS: please report it, with the input if you can.`;
  return toErrorRecord(new OmmgpsError('internal', problem, remedy));
}
