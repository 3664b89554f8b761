// The engine writes English sentences with names and numbers in them. A translation gives a pattern for each, such as
// "Rows without a fix: {0} of {1}.", so the engine needs no catalogue and a reworded sentence falls back to English.
import type { MessageValues } from '../messages';

/** A translation's key for a sentence is this, and then the English pattern. */
export const SENTENCE_PREFIX = 'sentence.';

const SLOT = /\{(\d+)\}/;

export function sentencesOf(message: string): string[] {
  return message.split(/(?<=\.) +/);
}

interface Pattern {
  key: string;
  expression: RegExp;
  /** A value in quotation marks is the user's own, and stays as it is. */
  slots: { name: string; isQuoted: boolean }[];
  fixedLength: number;
  /** Others are pieces of a sentence, such as "{0} to {1}", which would fit far too many whole ones. */
  opensOrCloses: boolean;
}

function patternOf(key: string): Pattern {
  const english = key.slice(SENTENCE_PREFIX.length);
  const parts = english.split(SLOT);
  const fixed = parts.filter((_, i) => i % 2 === 0);
  const escaped = fixed.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return {
    key,
    expression: new RegExp(`^${escaped.join('(.*?)')}$`, 's'),
    slots: fixed.slice(0, -1).map((before, i) => ({ name: parts[2 * i + 1], isQuoted: before.endsWith('"') })),
    fixedLength: fixed.join('').length,
    opensOrCloses: /^\p{Lu}|\.$/u.test(english),
  };
}

/** `keys` are all those of a translation, and `say` formats one. The pattern with the most fixed text wins. */
export function sentenceTranslator(
  keys: readonly string[],
  say: (key: string, values: MessageValues) => string,
): (message: string) => string {
  const patterns = keys
    .filter((key) => key.startsWith(SENTENCE_PREFIX))
    .map(patternOf)
    .filter(({ fixedLength }) => fixedLength > 0)
    .sort((a, b) => b.fixedLength - a.fixedLength);

  function translate(text: string, isSentence: boolean): string {
    for (const { key, expression, slots, opensOrCloses } of patterns) {
      const found = (opensOrCloses || !isSentence) && expression.exec(text);
      if (!found) continue;
      const values = slots.map(({ name, isQuoted }, i) => [
        name,
        isQuoted ? found[i + 1] : translate(found[i + 1], false),
      ]);
      return say(key, Object.fromEntries(values));
    }
    return text;
  }
  return (message) =>
    sentencesOf(message)
      .map((text) => translate(text, text.endsWith('.')))
      .join(' ');
}
