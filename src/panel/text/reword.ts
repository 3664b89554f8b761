import { MESSAGES, type MessageValues } from '../messages';
import { withoutFlags } from './flags';
import { sentenceTranslator } from './sentences';

const KEY_OF_LABEL = new Map(
  Object.entries(MESSAGES).flatMap(([key, english]) => (/^(setting|read|column)_/.test(key) ? [[english, key]] : [])),
);

/** Fits a message of the engine to the panel: its controls for flags, in its language. */
export function rewording(
  translatedKeys: readonly string[],
  say: (key: string, values?: MessageValues) => string,
): (message: string) => string {
  const translate = sentenceTranslator(translatedKeys, say);
  // Even a sentence that has no translation names a control as the panel shows it.
  return (message) =>
    translate(withoutFlags(message))
      .replace(/(?<=“)[^“”]+(?=”)/g, (label) => {
        const key = KEY_OF_LABEL.get(label);
        return key ? say(key) : label;
      })
      .replaceAll(MESSAGES.underAdvanced, () => say('underAdvanced'));
}
