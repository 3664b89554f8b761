import { IntlMessageFormat } from 'intl-messageformat';
import { findMessages } from '../../scripts/find-messages';
import { translationTemplate } from '../../scripts/translation-template';
import { aside, controlsIn, countOf, inEnglish, labelled, listed, msg } from '../../src/engine/message';
import { inputControl } from '../../src/engine/settings/inputs';
import { settingControl } from '../../src/engine/settings/table';
import { columnsTo, readControl } from '../../src/formats/read-options';
import { MESSAGES } from '../../src/panel/messages';
import { correctionsIn, labelKeyOf } from '../../src/panel/text/controls';
import { messageRenderer } from '../../src/panel/text/render';

const rendererOf = (translation: Record<string, string>, locale = 'en') =>
  messageRenderer({
    keys: Object.keys(translation),
    format: (key, values) => String(new IntlMessageFormat(translation[key] ?? MESSAGES[key], locale).format(values)),
    number: (value) => value.toLocaleString(locale),
  });
const inPanel = rendererOf({});

describe('one message for both hosts', () => {
  const oneway = settingControl('onewayField');
  it.each([
    [
      msg`Set ${readControl('dateOrder')} to dmy.`,
      'Set “Date order” (--date-order) to dmy.',
      'Set “Date order” to dmy.',
    ],
    [msg`Name it with ${oneway}.`, 'Name it with --oneway.', 'Name it with “One-way field” (under Advanced).'],
    [
      msg`There is no "x" ${aside(oneway)}.`,
      'There is no "x" (--oneway).',
      'There is no "x" (“One-way field”, under Advanced).',
    ],
    [msg`Give a route ${aside(inputControl('route'))}.`, 'Give a route (--route).', 'Give a route.'],
    [
      msg`Set ${columnsTo({ odometer: 'DIST 2', time: '' })}.`,
      'Set “Columns” (--column) to odometer=DIST 2 and time=.',
      'Set “Odometer” to DIST 2 and “Time” to None.',
    ],
    [msg`Sign in. ${{ commandLine: msg`Or give --token.` }}`, 'Sign in. Or give --token.', 'Sign in.'],
    [
      msg`${countOf(12_000, 'fix', 'fixes')} of ${listed(['a', 'b', 'c'], 'or')}`,
      '12,000 fixes of a, b or c',
      '12,000 fixes of a, b or c',
    ],
    [msg`Read ${'a--crs {0}. B.csv'}.`, 'Read a--crs {0}. B.csv.', 'Read a--crs {0}. B.csv.'],
  ])('%#', (message, commandLine, panel) =>
    expect([inEnglish(message), inPanel(message)]).toEqual([commandLine, panel]),
  );

  it('tells which corrections to offer first', () => {
    const message = msg`Set ${columnsTo({ fix: 'OK' })}, or ${readControl('dateOrder')}, or ${oneway}.`;
    expect(correctionsIn(message)).toEqual(['fix', 'dateOrder']);
  });
});

describe('every message in the source', () => {
  const found = findMessages();
  const forPanel = found.filter(({ isForPanel }) => isForPanel);
  const failing = (messages: typeof found, render: typeof inPanel, fault: RegExp) =>
    messages
      .filter(({ message }) => fault.test(render(message)))
      .map(({ file, message }) => `${file}: ${render(message)}`);
  const EMPTY_SLOT = /\{\d+\}|undefined|\[object|“”|""|\(\)|\S {2}| [.,](?: |$)/;

  it('is found', () => expect(forPanel.length).toBeGreaterThan(500));

  it('has no empty slot', () => {
    expect([...failing(found, inEnglish, EMPTY_SLOT), ...failing(forPanel, inPanel, EMPTY_SLOT)]).toEqual([]);
  });

  it('names no flag in the panel', () => {
    expect(failing(forPanel, inPanel, /--\w|=NAME|“Columns”|OMMGPS_|On the command line/)).toEqual([]);
  });

  it('names only controls that the panel has', () => {
    const keys = forPanel.flatMap(({ message }) => controlsIn(message).map(labelKeyOf));
    expect(keys.length).toBeGreaterThan(50);
    expect(keys.filter((key) => !(key in MESSAGES))).toEqual([]);
  });

  it('comes back unchanged through the translator’s template, and changed through a translation', () => {
    const template = translationTemplate();
    const marked = rendererOf(Object.fromEntries(Object.entries(template).map(([key, text]) => [key, `«${text}»`])));
    const unchanged = rendererOf(template);
    expect(forPanel.map(({ message }) => unchanged(message))).toEqual(forPanel.map(({ message }) => inPanel(message)));
    const outsideMarks = (text: string): string =>
      text.includes('«') ? outsideMarks(text.replace(/«[^«»]*»/g, '')) : text;
    const left = forPanel.map(({ message }) => outsideMarks(marked(message)).replaceAll('<value>', ''));
    expect(left.filter((text) => /\p{L}/u.test(text))).toEqual([]);
  });
});

describe('a translation written for 0.1.0', () => {
  const german = rendererOf(
    {
      'sentence.Rows {0}: {1} of {2}.': '{1} von {2} {2, plural, one {Zeile} other {Zeilen}} {0}.',
      'sentence.without a fix': 'ohne Position',
      'sentence.There is no column "{0}".': 'Es gibt keine Spalte „{0}“.',
      'sentence.If that is wrong, set “Side of stops” (under Advanced).':
        'Sonst “Side of stops” (under Advanced) ändern.',
      'sentence.To use it, set “Odometer” to {0}.': 'Dafür „Wegzähler“ auf {0} setzen.',
      'sentence.To use them, set “Fix status” to None.': 'Dafür keinen Status wählen.',
      'sentence.Give a route or a road layer.': 'Route oder Straßen angeben.',
      setting_stopSide: 'Seite',
      read_timeZone: 'Zeitzone',
      underAdvanced: 'unter Erweitert',
    },
    'de',
  );
  const [route, roads] = [aside(inputControl('route')), aside(inputControl('roads'))];

  it.each([
    [
      msg`Rows ${msg`without a fix`}: ${3} of ${40}. There is no column "${'without a fix'}".`,
      '3 von 40 Zeilen ohne Position. Es gibt keine Spalte „without a fix“.',
    ],
    [msg`If that is wrong, set ${labelled(settingControl('stopSide'))}.`, 'Sonst “Seite” (unter Erweitert) ändern.'],
    [msg`To use it, set ${columnsTo({ odometer: 'KM' })}.`, 'Dafür „Wegzähler“ auf KM setzen.'],
    [msg`To use them, set ${columnsTo({ fix: '' })}.`, 'Dafür keinen Status wählen.'],
    [msg`Give a route ${route} or a road layer ${roads}.`, 'Route oder Straßen angeben.'],
    [msg`Set ${readControl('timeZone')} to UTC.`, 'Set “Zeitzone” to UTC.'],
  ])('still applies: %#', (message, shown) => expect(german(message)).toBe(shown));
});
