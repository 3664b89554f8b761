import { inEnglish, type Message } from './message';

/** Something the user should know that does not stop the work. */
export interface Notice {
  /** An `assumption` is a guess that the user can override; a `warning` is a loss of data or accuracy. */
  level: 'info' | 'assumption' | 'warning';
  /** Stable, in kebab case, for programs. */
  code: string;
  /** `text` in English. */
  message: string;
  /** For a host that words it in its own way. */
  text?: Message;
  file?: string;
  tripId?: string;
}

/** The code of the warning that goes at the top of a summary: no vehicle could have driven what was read. */
export const IMPOSSIBLE_DRIVING = 'impossible-speeds';

export type Notify = (notice: Notice) => void;

export function notice(
  level: Notice['level'],
  code: string,
  text: Message,
  place: Pick<Notice, 'file' | 'tripId'> = {},
): Notice {
  return { level, code, message: inEnglish(text), text, ...place };
}
