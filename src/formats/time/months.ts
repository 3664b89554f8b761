import { foldText } from '../table/header-name';

const ENGLISH = 'january february march april may june july august september october november december'.split(' ');
const LANGUAGES = 'de de-AT fr es pt it nl sv da nb fi pl cs tr ro hu ru uk el id'.split(' ');

let otherNames: [name: string, month: number][] | undefined;

/** Built on first need, since the locales take a while to load. */
function namesInOtherLanguages(): [string, number][] {
  otherNames ??= LANGUAGES.flatMap((language) =>
    (['long', 'short'] as const).flatMap((month) => {
      // With the day, so that languages that decline the month give the form used in dates.
      const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' });
      return ENGLISH.map((_, index): [string, number] => {
        const name = format.formatToParts(Date.UTC(2001, index, 15)).find((part) => part.type === 'month');
        return [foldText(name?.value ?? ''), index + 1];
      });
    }),
  ).concat([['mrz', 3]]);
  return otherNames;
}

/** The month, from 1, that one of the words names or abbreviates. The last wins: mar. is also a Tuesday. */
export function namedMonth(words: string[]): number | undefined {
  const candidates = words
    .filter((word) => word.length >= 3)
    .map(foldText)
    .reverse();
  if (candidates.length === 0) return undefined;
  const monthOf = (word: string, mayBeForeign: boolean): number | undefined =>
    ENGLISH.findIndex((name) => name.startsWith(word)) + 1 ||
    (mayBeForeign ? namesInOtherLanguages().find(([name]) => name.startsWith(word))?.[1] : undefined);
  return (
    candidates.map((word) => monthOf(word, false)).find((month, i) => month && i === 0) ??
    candidates.map((word) => monthOf(word, true)).find(Boolean)
  );
}
