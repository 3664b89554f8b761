import { OmmgpsError } from '../../errors';
import type { LineSet } from '../../features';
import { listed, msg, type Message } from '../../message';
import { notice, type Notify } from '../../notices';
import type { NetworkSettings } from '../../settings/network';
import { settingControl } from '../../settings/table';
import { fieldNames, plainName, plainValue, requireField, splitList } from './fields';

/** Bits for the ways in which a line may be driven. */
export const ACCESS = { closed: 0, forward: 1, backward: 2, both: 3 } as const;

type Vocabulary = Map<string, number>;

const VALUE_SETTINGS = ['onewayForward', 'onewayBackward', 'onewayClosed'] as const;
const OWN_VALUES = msg`Name your values with ${listed(VALUE_SETTINGS.map(settingControl))}.`;

/** The ACCESS bits of each feature. */
export function accessOf(lines: LineSet, settings: NetworkSettings, notify: Notify): Uint8Array {
  const access = new Uint8Array(lines.features.length).fill(ACCESS.both);
  const field = onewayFieldOf(lines, settings.onewayField);
  const own = vocabularyOf({
    forward: settings.onewayForward,
    backward: settings.onewayBackward,
    closed: settings.onewayClosed,
  });
  if (field === undefined) {
    if (own.size === 0) return access;
    throw new OmmgpsError(
      'bad-setting',
      msg`One-way values are given without a field.`,
      msg`Name the field with ${settingControl('onewayField')}.`,
    );
  }

  const values = lines.features.map(({ properties }) => plainValue(properties[field]));
  const distinct = new Set(values);
  const hasBlanks = distinct.delete('');
  // A field of true and false has no need of blanks.
  const fromTo = distinct.has('b') || (hasBlanks && distinct.has('f'));
  const vocabulary = own.size > 0 ? own : usualVocabulary(distinct, fromTo);
  for (const [i, value] of values.entries()) access[i] = vocabulary.get(value) ?? ACCESS.both;

  const tell = (level: 'assumption' | 'warning', code: string, text: Message): void =>
    notify(notice(level, code, text, { file: lines.name }));
  const unknown = [...distinct].filter((value) => !vocabulary.has(value));
  const noneKnown = unknown.length > 0 && unknown.length === distinct.size;
  if (noneKnown || (unknown.length > 0 && own.size === 0)) {
    const examples = unknown.slice(0, 5).map((value) => `"${value}"`);
    const problem = msg`The one-way field "${field}" holds values that are not understood: ${examples.join(', ')}.`;
    if (noneKnown && settings.onewayField && own.size === 0) {
      throw new OmmgpsError('bad-value', problem, OWN_VALUES, { file: lines.name });
    }
    tell('warning', 'oneway-values', msg`${problem} Those roads count as two-way. ${OWN_VALUES}`);
  }
  if (own.size === 0 && (distinct.has('t') || distinct.has('f')) && !distinct.has('b')) {
    const [code, meaning] = fromTo
      ? ['oneway-from-to', msg`one-way as drawn and against`]
      : ['oneway-true-false', msg`false and true`];
    tell('assumption', code, msg`F and T in "${field}" are read as ${meaning}. ${OWN_VALUES}`);
  }
  return access;
}

function onewayFieldOf(lines: LineSet, wanted: string): string | undefined {
  if (wanted.toLowerCase() === 'none') return undefined;
  if (wanted) return requireField(lines, wanted, 'onewayField');
  return fieldNames(lines).find((name) => plainName(name) === 'oneway');
}

/** True for a usual value that restricts a road. */
export function isUsualValue(value: string): boolean {
  return (usualVocabulary(new Set(), true).get(value) ?? ACCESS.both) !== ACCESS.both && value !== 'n';
}

/** F, T and N each have two usual meanings, so the other values in the field decide. */
function usualVocabulary(values: Set<string>, fromTo: boolean): Vocabulary {
  const vocabulary = vocabularyOf({
    forward: '1, yes, y, true, t, ft, forward',
    backward: '-1, tf, reverse, backward',
    both: '0, no, n, false, f, b, both, reversible, alternating',
  });
  if (values.has('ft') || values.has('tf')) vocabulary.set('n', ACCESS.closed);
  if (fromTo) vocabulary.set('f', ACCESS.forward).set('t', ACCESS.backward).set('n', ACCESS.closed);
  return vocabulary;
}

function vocabularyOf(lists: Partial<Record<keyof typeof ACCESS, string>>): Vocabulary {
  const vocabulary: Vocabulary = new Map();
  for (const [name, bits] of Object.entries(ACCESS)) {
    for (const value of splitList(lists[name as keyof typeof ACCESS] ?? '')) vocabulary.set(plainValue(value), bits);
  }
  return vocabulary;
}
