/** The panel's English text. `{name}` marks a value. Every message is also valid ICU, as Experience Builder needs. */
export const MESSAGES = {
  panelLabel: 'Vehicle track matching',
};

export type MessageKey = string;

/** Gives a message in the user's language. `english` is the fallback, with its `{name}` marks still in it. */
export type Translate = (key: MessageKey, english: string, values: Record<string, string>) => string;
