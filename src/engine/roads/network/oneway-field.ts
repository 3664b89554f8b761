import type { Cell, LineSet } from '../../features';
import { groupBy } from '../../group-by';
import { listed, msg, type Message } from '../../message';
import { notice, type Notify } from '../../notices';
import type { NetworkSettings } from '../../settings/network';
import { settingControl } from '../../settings/table';
import { fieldNames, plainName, plainValue } from './fields';
import { isUsualValue } from './oneway';
import { codingsOf, weightOfName, type CodedField as Field, type Coding } from './oneway-codings';
import { passesAlong, type FeaturePass } from './oneway-passes';

type OnewaySettings = Pick<NetworkSettings, 'onewayField' | 'onewayForward' | 'onewayBackward' | 'onewayClosed'>;

const MOST_VALUES = 6;
/** So many lines driven one way only are no accident, in a field that is named for it and in any other. */
const LEAST_LINES = { named: 6, unnamed: 20 };
/** Fixes fall on the wrong line now and then, and buses have contraflow lanes. */
const [STRAY_SHARE, DISOBEYED_SHARE] = [0.08, 0.3];
/** With this share of a trip beside two lines, the choice between them is worth a field. */
const DIVIDED_SHARE = 0.5;

function codedFields(lines: LineSet): Field[] {
  return fieldNames(lines).flatMap((name) => {
    const cells = new Set<Cell | undefined>();
    if (lines.features.some(({ properties }) => cells.add(properties[name]).size > 2 * MOST_VALUES)) return [];
    const values = [...new Set([...cells].map(plainValue))].filter(Boolean);
    const valueOf = (feature: number): string => plainValue(lines.features[feature].properties[name]);
    return values.length > 0 && values.length <= MOST_VALUES && !values.some((value) => value.includes(','))
      ? { name, values, valueOf }
      : [];
  });
}

const isNamed = ({ name }: Field): boolean => weightOfName(plainName(name)) === 'sure';

/** Of the restricted lines that were driven, the share on which no line nearby allowed most of the steps. */
function disobeyedShare({ valueOf }: Field, { forward, backward, closed }: Coding, steps: FeaturePass[][]): number {
  const allows = ({ feature, isForward }: FeaturePass): boolean =>
    ![...closed, ...(isForward ? backward : forward)].includes(valueOf(feature));
  const restricted = steps.filter(([{ feature }]) => [...forward, ...backward, ...closed].includes(valueOf(feature)));
  const driven = [...groupBy(restricted, ([nearest]) => nearest.feature).values()];
  const disobeyed = driven.filter((own) => own.filter((near) => !near.some(allows)).length > own.length / 3);
  return disobeyed.length < 3 ? 0 : disobeyed.length / driven.length;
}

/** The values whose lines are all driven one way, in a layer where other lines are driven either way. */
function learntCoding(field: Field, steps: FeaturePass[][]): (Coding & { lineCount: number }) | undefined {
  const alone = steps.filter((near) => !isBesideTwo(near)).map(([only]) => only);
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

const isBesideTwo = (near: FeaturePass[]): boolean => near.some(({ feature }) => feature !== near[0].feature);

function settingsOf({ name }: Field, { forward, backward, closed }: Coding): OnewaySettings {
  return {
    onewayField: name,
    onewayForward: forward.join(),
    onewayBackward: backward.join(),
    onewayClosed: closed.join(),
  };
}

/**
 * Finds a one-way field that has an unusual name or coding, by its values and by whether the trips obey it. The result is the
 * settings that would have named it.
 */
export function findOnewayField(
  lines: LineSet,
  trips: Parameters<typeof passesAlong>[1],
  settings: OnewaySettings,
  notify: Notify,
): OnewaySettings | undefined {
  const isGiven = settings.onewayField || settings.onewayForward || settings.onewayBackward || settings.onewayClosed;
  if (isGiven) return undefined;
  const all = codedFields(lines);
  const plain = fieldNames(lines).find((name) => plainName(name) === 'oneway');
  const isCode = (field: Field): boolean =>
    field.values.every((value) => value.length <= 2) || codingsOf(field, '', lines).length > 0;
  const fields = all
    .filter((field) =>
      plain === undefined
        ? weightOfName(plainName(field.name)) || isCode(field)
        : field.name === plain && !field.values.some(isUsualValue),
    )
    .sort((a, b) => Number(isNamed(b)) - Number(isNamed(a)));
  if (plain === undefined ? all.length === 0 : fields.length === 0) return undefined;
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
    const coding = codingsOf(field, plainName(field.name), lines).find(
      (each) => disobeyedShare(field, each, steps) < DISOBEYED_SHARE,
    );
    if (!coding) continue;
    // With both its name and its values to speak for it, there is nothing to tell.
    if (!weightOfName(plainName(field.name))) tellTaken(field.name);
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
  if (plain !== undefined) return undefined;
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
  } else if (
    steps.filter(isBesideTwo).length > DIVIDED_SHARE * steps.length &&
    all.some(({ name, values }) => values.length > 1 || weightOfName(plainName(name)))
  ) {
    const text = msg`No field was found to say which roads are one-way, so either side of a divided road may be taken. If there is one, set ${settingControl('onewayField')}.`;
    tell('assumption', 'no-oneway', text);
  }
  return undefined;
}
