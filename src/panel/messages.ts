import { INPUT_MESSAGES } from './text/input-messages';
import { REPORT_MESSAGES } from './text/report-messages';
import { RESULT_MESSAGES } from './text/result-messages';
import { TABLE_MESSAGES } from './text/table-messages';

/** The panel's English text, in ICU message syntax. Keys with an underscore end in a name from the engine. */
export const MESSAGES = { ...TABLE_MESSAGES, ...INPUT_MESSAGES, ...RESULT_MESSAGES, ...REPORT_MESSAGES };

export type MessageKey = keyof typeof MESSAGES;
export type MessageValues = Record<string, string | number>;

export interface Translate {
  /** Gives a message in the user's language, with its values in place. `english` is the fallback. */
  (key: string, english: string, values: MessageValues): string;
  /** Those that the translation has. */
  keys: string[];
}
