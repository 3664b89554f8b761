import { controlsIn, filled, isControl, type Message, type MessageValue } from '../../engine/message';
import { MESSAGES, type MessageValues } from '../messages';
import { controlInPanel, labelKeyOf, type ControlWords } from './controls';
import { SENTENCE_PREFIX, sentencesOf } from './sentence-keys';
import { withControlsWrittenOut } from './written-out';

export interface Language {
  /** Those that the translation has. */
  keys: readonly string[];
  format(key: string, values?: MessageValues): string;
  number(value: number): string;
}

const ENGLISH: Record<string, string | undefined> = MESSAGES;
/** Holds the place of an empty value in a translation, so that the space before it can go too. */
const NOTHING = '\u200b';
const NOTHING_AND_ITS_SPACE = / \u200b(?!\p{L})|\u200b/gu;

function controlWords(wordsFor: (key: string) => string): ControlWords {
  return {
    label: (control) => (ENGLISH[labelKeyOf(control)] ? wordsFor(labelKeyOf(control)) : control.label),
    underAdvanced: wordsFor('underAdvanced'),
  };
}

/** Gives a function that words a message for the panel: with its controls for flags, and in its language. */
export function messageRenderer({ keys, format, number }: Language): (value: MessageValue) => string {
  const translated = new Set(keys);
  const english = controlWords((key) => (ENGLISH[key] ?? '').replaceAll("''", "'"));
  const local = controlWords(format);

  function wordsIn(sentence: Message): string[] {
    return sentence.values.map((value, slot) =>
      isControl(value) ? controlInPanel(sentence, slot, local) : render(value),
    );
  }

  function translation(sentence: Message): string | undefined {
    const key = SENTENCE_PREFIX + sentence.template;
    if (!translated.has(key)) return undefined;
    const values = wordsIn(sentence).map((words, slot) => {
      const value = sentence.values[slot];
      // Counts stay numbers, for the translation's plurals.
      return [slot, typeof value === 'object' && 'count' in value ? value.count : words || NOTHING];
    });
    return format(key, Object.fromEntries(values)).replace(NOTHING_AND_ITS_SPACE, '');
  }

  function earlierTranslation(sentence: Message): string | undefined {
    const text = translation(withControlsWrittenOut(sentence, english));
    // Its author could leave the controls' names in English.
    return controlsIn(sentence).reduce(
      (renamed, control) => renamed?.replaceAll(`“${english.label(control)}”`, `“${local.label(control)}”`),
      text?.replaceAll(english.underAdvanced, local.underAdvanced),
    );
  }

  function render(value: MessageValue): string {
    if (typeof value !== 'object') return String(value);
    if ('count' in value) return number(value.count);
    if (isControl(value)) return render({ template: '{0}', values: [value] });
    if (!('template' in value)) return value.panel ? render(value.panel) : '';
    return sentencesOf(value)
      .map((one) => translation(one) ?? earlierTranslation(one) ?? filled(one.template, wordsIn(one)))
      .filter(Boolean)
      .join(' ');
  }
  return render;
}
