// Usage: npx tsx scripts/translation-template.ts > assets/translations/LOCALE.json
// Prints all the English text of the panel, the widget and the page, for a translator. See docs/install.md.
import manifest from '../widget-manifest.json';
import { APP_MESSAGES } from '../src/app/messages';
import type { Message } from '../src/engine/message';
import { MESSAGES } from '../src/panel/messages';
import { SENTENCE_PREFIX, sentencesOf } from '../src/panel/text/sentence-keys';
import { literal } from '../src/panel/text/table-messages';
import { SETTING_MESSAGES } from '../src/widget/setting/messages';
import { findMessages } from './find-messages';

function asIcu({ template, values }: Message): string {
  const isCount = (slot: number): boolean => typeof values[slot] === 'object' && 'count' in values[slot];
  const parts = template.split(/\{(\d+)\}/);
  return parts
    .map((part, i) => (i % 2 === 0 ? literal(part) : isCount(Number(part)) ? `{${part}, number}` : `{${part}}`))
    .join('');
}

export function translationTemplate(): Record<string, string> {
  const prefixed = (prefix: string, messages: object): string[][] =>
    Object.entries(messages).map(([key, text]) => [prefix + key, text]);
  const sentences = findMessages()
    .flatMap(({ message, isForPanel }) => (isForPanel ? sentencesOf(message) : []))
    .filter(({ template }) => /\p{L}/u.test(template));
  return Object.fromEntries([
    ['_widgetLabel', manifest.label],
    ...prefixed('', MESSAGES),
    ...prefixed('setting.', SETTING_MESSAGES),
    ...prefixed('app.', APP_MESSAGES),
    ...sentences.map((sentence) => [SENTENCE_PREFIX + sentence.template, asIcu(sentence)]),
  ]);
}

if (require.main === module) console.log(JSON.stringify(translationTemplate(), null, 2));
