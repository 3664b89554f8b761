import { IntlMessageFormat } from 'intl-messageformat';
import React from 'react';
import { MESSAGES, type MessageKey, type MessageValues, type Translate } from '../messages';
import { createFormats, type Formats } from './formats';
import { rewording } from './reword';

/** Words, numbers and times in the user's language. */
export interface Text extends Formats {
  t(key: MessageKey, values?: MessageValues): string;
  /** For words that come from the engine's tables, which may hold more than the messages know. */
  lookUp(key: string, fallback: string): string;
  /** Fits a message of the engine, which also serves the command line, to the panel. */
  reword(message: string): string;
}

function createText(translate: Translate | undefined, locale: string | undefined): Text {
  const english: Record<string, string> = MESSAGES;
  const say = (key: string, values: MessageValues = {}): string =>
    translate?.(key, english[key] ?? key, values) ?? String(new IntlMessageFormat(english[key], locale).format(values));
  return {
    t: say,
    lookUp: (key, fallback) => (Object.hasOwn(english, key) ? say(key) : fallback),
    reword: rewording(translate?.keys ?? [], say),
    ...createFormats(say, locale),
  };
}

const TextContext = React.createContext(createText(undefined, undefined));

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
