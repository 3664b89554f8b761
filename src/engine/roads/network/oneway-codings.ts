import type { LineSet } from '../../features';

/** What a field's values mean. Blanks, and values in no list, are two-way. */
export interface Coding {
  forward: string[];
  backward: string[];
  closed: string[];
}

export interface CodedField {
  name: string;
  values: string[];
  valueOf(feature: number): string;
}

/** The values of each meaning. `both` is tried first, then `closed`, `backward` and `forward`. */
interface Convention {
  both: RegExp;
  closed?: RegExp;
  backward?: RegExp;
  forward: RegExp;
  /** Values that nothing but a one-way field has. */
  marks?: RegExp;
}

const [YES, NO] = [/^(1|y|yes|t|true|ja?|oui|s[ií])$/, /^(0|n|no|f|false|nein|nee|non)$/];
const FROM_TO: Convention = { both: /^b$/, closed: /^n$/, backward: /^t$/, forward: /^f$/, marks: /^b$/ };
const YES_NO: Convention = {
  both: new RegExp(`${NO.source}|^(b|both|reversible|alternating)$`),
  backward: /^-1$/,
  forward: YES,
};
const IN_WORDS: Convention = {
  both: /^(0|n|no|none|b|bi|tw|=)$|both|two|bi.?dir|beide|double|deux|doble|ambos/,
  closed: /^closed|^neither/,
  backward: /^[<r-]$|^to.?from|against|opposite|revers|invers|backward|negative|gegen|decreciente|tegen/,
  forward: /^[>f+]$|^from.?to|^(with|same|along|in|heen)\b|forward|positive|direct$|^creciente|one.?way|digiti[sz]/,
  marks: /^(from.?to|to.?from)|one.?way|against|opposite|digit/,
};
const CONVENTIONS: Convention[] = [
  { both: /^(b|both|tw|bi|0)$/, closed: /^n$/, backward: /^tf$/, forward: /^ft$/, marks: /^(ft|tf)$/ },
  FROM_TO,
  // With and against, as in New York's LION; heen and terug, as in the Dutch NWB.
  { both: /^t$/, closed: /^p$/, backward: /^a$/, forward: /^w$/ },
  { both: /^[bo]$/, backward: /^t$/, forward: /^h$/ },
  YES_NO,
  IN_WORDS,
];

const SAYS_ONE_WAY = /oneway|1way|einbahn|sensuniq|sentidounico|sensounico|eenricht|enkelrikt|^ow$/;
const SAYS_TWO_WAY = /twoway|2way|bidirection|bothways|doublesens/;
const SAYS_TRAVEL =
  /(traf|trav|flow|driv).*(dir|flow)|dir.*(traf|trav|flow)|directionality|fahrtricht|rijricht|ajosuun|^sens(?!or)|^sentido/;
/** These are as often a route's direction, or the side of town. */
const HINTS = /dir|flow|travel|richt/;

/** How much a field's plain name says for its being the one-way field. */
export function weightOfName(name: string): 'sure' | 'hint' | undefined {
  if ([SAYS_ONE_WAY, SAYS_TWO_WAY, SAYS_TRAVEL].some((pattern) => pattern.test(name))) return 'sure';
  return HINTS.test(name) ? 'hint' : undefined;
}

function codingBy(convention: Convention, values: string[]): Coding | undefined {
  const meanings = values.map((value) =>
    (['both', 'closed', 'backward', 'forward'] as const).find((meaning) => convention[meaning]?.test(value)),
  );
  const [forward, backward, closed] = ['forward', 'backward', 'closed'].map((meaning) =>
    values.filter((_, i) => meanings[i] === meaning),
  );
  return meanings.includes(undefined) || forward.length + backward.length === 0
    ? undefined
    : { forward, backward, closed };
}

/** Points of the compass, where all the lines of each are drawn the same way. */
function codingByCompass({ values, valueOf }: CodedField, { features }: LineSet): Coding | undefined {
  const points = values.filter((value) => /^([nesw]b?|(north|east|south|west)(bound)?)$/.test(value));
  if (points.length < 2 || values.some((value) => !points.includes(value) && !IN_WORDS.both.test(value)))
    return undefined;
  const ways = points.map((point) => {
    const signs = features.flatMap(({ parts: [part] }, feature) => {
      if (!part || valueOf(feature) !== point) return [];
      const axis = Number(/^[ns]/.test(point));
      return (part[part.length - 2 + axis] - part[axis]) * (/^[ne]/.test(point) ? 1 : -1);
    });
    return signs.every((sign) => sign > 0) ? 1 : signs.every((sign) => sign < 0) ? -1 : 0;
  });
  const [forward, backward] = [1, -1].map((way) => points.filter((_, i) => ways[i] === way));
  return ways.includes(0) ? undefined : { forward, backward, closed: [] };
}

/** The codings that the field's plain name and its values propose between them, the likeliest first. */
export function codingsOf(field: CodedField, name: string, lines: LineSet): Coding[] {
  const { values } = field;
  if (SAYS_TWO_WAY.test(name)) return [codingBy({ both: YES, forward: NO }, values) ?? []].flat();
  const weight = weightOfName(name);
  // F and T are from and to, or false and true.
  const isFlag = SAYS_ONE_WAY.test(name) && !values.includes('b');
  const conventions = isFlag ? [YES_NO, ...CONVENTIONS] : CONVENTIONS;
  const codings = conventions.flatMap((convention) => {
    const coding =
      convention === YES_NO && values.includes('b') && values.includes('f') ? undefined : codingBy(convention, values);
    if (!coding) return [];
    const hasBothWays = coding.forward.length > 0 && coding.backward.length > 0;
    const isMarked = values.some((value) => convention.marks?.test(value)) && (convention !== FROM_TO || hasBothWays);
    return weight === 'sure' || isMarked || (weight && hasBothWays) ? [coding] : [];
  });
  return [...codings, ...[(weight === 'sure' && codingByCompass(field, lines)) || []].flat()];
}
