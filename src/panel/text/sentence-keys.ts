import type { Message } from '../../engine/message';

/** A translation's key for a sentence is this, and then the English template. */
export const SENTENCE_PREFIX = 'sentence.';

/** After a full stop, and after an opening slot that holds a sentence of its own. */
const SENTENCE_BREAK = /(?<=\.) +(?=\S)|(?<=^\{\d+\}) +(?=\p{Lu}\p{Ll})/u;

/** Translations go by the sentence, so each numbers its slots from 0. */
export function sentencesOf({ template, values }: Message): Message[] {
  return template.split(SENTENCE_BREAK).map((sentence) => {
    const own: Message['values'] = [];
    const renumbered = sentence.replace(/\{(\d+)\}/g, (_, slot: string) => `{${own.push(values[Number(slot)]) - 1}}`);
    return { template: renumbered, values: own };
  });
}
