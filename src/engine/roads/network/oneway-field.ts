import type { Cell, LineSet } from '../../features';
import { groupBy } from '../../group-by';
import { listed, msg, type Message } from '../../message';
import { notice, type Notify } from '../../notices';
import type { NetworkSettings } from '../../settings/network';
import { settingControl } from '../../settings/table';
import { fieldNames, plainName, plainValue } from './fields';
import { passesAlong, type Pass } from './oneway-passes';

type OnewaySettings = Pick<NetworkSettings, 'onewayField' | 'onewayForward' | 'onewayBackward' | 'onewayClosed'>;

/** What a field's values mean. Blanks, and values in no list, are two-way. */
interface Coding {
  forward: string[];
  backward: string[];
  closed: string[];
}

interface Field {
  name: string;
  values: string[];
  valueOf(feature: number): string;
}

/** `marks` are values that nothing but a one-way field has. */
const CONVENTIONS = [
  { forward: 'ft', backward: 'tf', closed: 'n', both: 'b,both,tw,bi', marks: 'ft,tf' },
  { forward: 'f', backward: 't', closed: 'n', both: 'b', marks: 'b' },
  { forward: 'w', backward: 'a', closed: 'p', both: 't', marks: '' },
  {
    forward: '1,yes,y,true,t,forward,with,one way,one-way,oneway',
    backward: '-1,reverse,backward,against',
    closed: '',
    both: '0,no,n,false,f,b,both,two way,two-way,twoway,reversible,alternating',
    marks: 'one way,one-way,oneway',
  },
].map((lists) => {
  const [forward, backward, closed, both, marks] = Object.values(lists).map((list) => list.split(',').filter(Boolean));
  return { forward, backward, closed, marks, known: [...forward, ...backward, ...closed, ...both] };
});
const [, FROM_TO, , TRUE_FALSE] = CONVENTIONS;

const SAYS_ONE_WAY = /oneway|1way|einbahn|sensuniq|sentidounico|sensounico|eenricht|enkelrikt/;
const SAYS_TRAVEL =
  /(traf|trav|flow|driv).*dir|dir.*(traf|trav|flow)|directionality|fahrtricht|rijricht|ajosuun|^sens|^sentido/;
const MOST_VALUES = 6;
/** So many lines driven one way only are no accident, in a field that is named for it and in any other. */
const LEAST_LINES = { named: 6, unnamed: 20 };
/** Fixes fall on the wrong line now and then, and buses have contraflow lanes. */
const [STRAY_SHARE, DISOBEYED_SHARE] = [0.08, 0.3];

function codedFields(lines: LineSet): Field[] {
  return fieldNames(lines).flatMap((name) => {
    const cells = new Set<Cell | undefined>();
    if (lines.features.some(({ properties }) => cells.add(properties[name]).size > 2 * MOST_VALUES)) return [];
    const values = [...new Set([...cells].map(plainValue))].filter(Boolean);
    const valueOf = (feature: number): string => plainValue(lines.features[feature].properties[name]);
    return values.length > 0 && values.length <= MOST_VALUES && cells.size > 1 ? { name, values, valueOf } : [];
  });
}

const isNamed = ({ name }: Field): boolean => SAYS_ONE_WAY.test(plainName(name)) || SAYS_TRAVEL.test(plainName(name));

/** The conventions that the field's name or its values propose, the likeliest first. */
function conventionsOf(field: Field): Coding[] {
  const { name, values } = field;
  const fitting = CONVENTIONS.filter(({ known, marks, forward, backward }) => {
    const isMarked = marks.some((mark) => values.includes(mark)) && values.some((value) => value !== 'b');
    const restricts = values.some((value) => forward.includes(value) || backward.includes(value));
    return restricts && values.every((value) => known.includes(value)) && (isMarked || isNamed(field));
  });
  if (!fitting.includes(FROM_TO) || !fitting.includes(TRUE_FALSE)) return fitting;
  // F and T are from and to, or false and true.
  if (values.includes('b')) return [FROM_TO];
  return SAYS_ONE_WAY.test(plainName(name)) ? [TRUE_FALSE, FROM_TO] : [FROM_TO, TRUE_FALSE];
}

/** Of the restricted lines that were driven, the share on which no line nearby allowed most of the steps. */
function disobeyedShare({ valueOf }: Field, { forward, backward, closed }: Coding, steps: Pass[][]): number {
  const allows = ({ feature, isForward }: Pass): boolean =>
    ![...closed, ...(isForward ? backward : forward)].includes(valueOf(feature));
  const restricted = steps.filter(([{ feature }]) => [...forward, ...backward, ...closed].includes(valueOf(feature)));
  const driven = [...groupBy(restricted, ([nearest]) => nearest.feature).values()];
  const disobeyed = driven.filter((own) => own.filter((near) => !near.some(allows)).length > own.length / 3);
  return disobeyed.length < 3 ? 0 : disobeyed.length / driven.length;
}

/** The values whose lines are all driven one way, in a layer where other lines are driven either way. */
function learntCoding(field: Field, steps: Pass[][]): (Coding & { lineCount: number }) | undefined {
  const alone = steps.filter((near) => near.every(({ feature }) => feature === near[0].feature)).map(([only]) => only);
  const byValue = [...groupBy(alone, ({ feature }) => field.valueOf(feature))].map(([value, passes]) => {
    const linesDriven = (way: boolean): number =>
      new Set(passes.filter(({ isForward }) => isForward === way).map(({ feature }) => feature)).size;
    const [forward, backward] = [linesDriven(true), linesDriven(false)];
    return { value, count: forward + backward, forwardShare: forward / (forward + backward) };
  });
  const shown = byValue.filter(({ count }) => count >= LEAST_LINES[isNamed(field) ? 'named' : 'unnamed']);
  const oneWay = shown.filter(({ value, forwardShare }) => value && Math.abs(forwardShare - 0.5) >= 0.5 - STRAY_SHARE);
  if (oneWay.length === 0 || !shown.some(({ forwardShare }) => Math.abs(forwardShare - 0.5) < 0.3)) return undefined;
  const valuesOf = (isForward: boolean): string[] =>
    oneWay.filter(({ forwardShare }) => forwardShare > 0.5 === isForward).map(({ value }) => value);
  const lineCount = oneWay.reduce((sum, { count }) => sum + count, 0);
  return { forward: valuesOf(true), backward: valuesOf(false), closed: [], lineCount };
}

function settingsOf({ name }: Field, { forward, backward, closed }: Coding): OnewaySettings {
  return {
    onewayField: name,
    onewayForward: forward.join(),
    onewayBackward: backward.join(),
    onewayClosed: closed.join(),
  };
}

/**
 * Finds a one-way field that is not called oneway, by its values and by whether the trips obey it. The result is the
 * settings that would have named it.
 */
export function findOnewayField(
  lines: LineSet,
  trips: Parameters<typeof passesAlong>[1],
  settings: OnewaySettings,
  notify: Notify,
): OnewaySettings | undefined {
  const isGiven = settings.onewayField || settings.onewayForward || settings.onewayBackward || settings.onewayClosed;
  if (isGiven || fieldNames(lines).some((name) => plainName(name) === 'oneway')) return undefined;
  const isCode = (value: string): boolean => value.length <= 2 || TRUE_FALSE.known.includes(value);
  const fields = codedFields(lines)
    .filter((field) => isNamed(field) || field.values.every(isCode))
    .sort((a, b) => Number(isNamed(b)) - Number(isNamed(a)));
  if (fields.length === 0) return undefined;
  const steps = passesAlong(lines, trips);
  const tell = (level: 'assumption' | 'warning', code: string, text: Message): void =>
    notify(notice(level, code, text, { file: lines.name }));
  const tellTaken = (name: string): void =>
    tell(
      'assumption',
      'oneway-field',
      msg`The field "${name}" says which roads are one-way. To ignore it, set ${settingControl('onewayField')} to none.`,
    );

  for (const field of fields) {
    const coding = conventionsOf(field).find((each) => disobeyedShare(field, each, steps) < DISOBEYED_SHARE);
    if (!coding) continue;
    // With both its name and its values to speak for it, there is nothing to tell.
    if (!isNamed(field)) tellTaken(field.name);
    return settingsOf(field, coding);
  }
  const [learnt] = fields
    .flatMap((field) => {
      const coding = learntCoding(field, steps);
      return coding ? { field, coding } : [];
    })
    .sort((a, b) => b.coding.lineCount - a.coding.lineCount);
  if (learnt) {
    tellTaken(learnt.field.name);
    return settingsOf(learnt.field, learnt.coding);
  }
  const unused = fields.find(isNamed);
  if (unused) {
    const [examples, controls] = [
      unused.values.join(', '),
      (['onewayField', 'onewayForward', 'onewayBackward'] as const).map(settingControl),
    ];
    tell(
      'warning',
      'oneway-unused',
      msg`The field "${unused.name}" seems to say which roads are one-way, but its values (${examples}) are not understood or the trips do not obey them, so every road counts as two-way. To use it, set ${listed(controls)}.`,
    );
  }
  return undefined;
}
