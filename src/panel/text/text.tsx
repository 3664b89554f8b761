import { IntlMessageFormat } from 'intl-messageformat';
import React from 'react';
import type { MessageValue } from '../../engine/message';
import { MESSAGES, type MessageKey, type MessageValues, type Translate } from '../messages';
import { createFormats, type Conventions, type Formats } from './formats';
import { messageRenderer } from './render';

/** Words, numbers and times in the user's language. */
export interface Text extends Formats {
  t(key: MessageKey, values?: MessageValues): string;
  /** For words that come from the engine's tables, which may hold more than the messages know. */
  lookUp(key: string, fallback: string): string;
  /** A message of the engine, with the panel's controls where the command line has flags. */
  say(message: MessageValue): string;
  locale?: string;
  /** The same words, with another zone's times and other units. */
  following(conventions: Conventions): Text;
}

function createText(translate: Translate | undefined, locale: string | undefined, conventions?: Conventions): Text {
  const english: Record<string, string> = MESSAGES;
  const format = (key: string, values: MessageValues = {}): string =>
    translate?.(key, english[key] ?? key, values) ?? String(new IntlMessageFormat(english[key], locale).format(values));
  const formats = createFormats(format, locale, conventions);
  return {
    t: format,
    lookUp: (key, fallback) => (Object.hasOwn(english, key) ? format(key) : fallback),
    say: messageRenderer({ keys: translate?.keys ?? [], format, number: formats.number }),
    locale,
    following: (others) => createText(translate, locale, others),
    ...formats,
  };
}

export const TextContext = React.createContext(createText(undefined, undefined));

interface TextProviderProps {
  translate?: Translate;
  locale?: string;
  children: React.ReactNode;
}

export function TextProvider({ translate, locale, children }: TextProviderProps): React.ReactElement {
  const text = React.useMemo(() => createText(translate, locale), [translate, locale]);
  return <TextContext.Provider value={text}>{children}</TextContext.Provider>;
}

export function useText(): Text {
  return React.useContext(TextContext);
}
