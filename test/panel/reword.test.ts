import { IntlMessageFormat } from 'intl-messageformat';
import { engineSentences, translationTemplate } from '../../scripts/translation-template';
import { optionName } from '../../src/formats/read-options';
import { MESSAGES } from '../../src/panel/messages';
import { correctionsNamedIn, withoutFlags } from '../../src/panel/text/flags';
import { rewording } from '../../src/panel/text/reword';
import { failureError } from '../../src/services/failure';

const columns = optionName('columns');

describe('a message that names flags', () => {
  it.each([
    [`Set ${optionName('dateOrder')} to dmy.`, 'Set “Date order” to dmy.'],
    ['Choose another with --road-id.', 'Choose another with “Road id field” (under Advanced).'],
    ['There is no field "x" (--oneway).', 'There is no field "x" (“One-way field”, under Advanced).'],
    ['Give a route (--route).', 'Give a route.'],
    [`Set ${columns} to odometer=DIST 2.`, 'Set “Odometer” to DIST 2.'],
    [`Set ${columns} to time=NAME, or to time= for none.`, 'Set “Time” to its column, or “Time” to None for none.'],
    [`Choose with ${columns}, as in lon=NAME and lat=NAME.`, 'Choose with “Longitude or X” and “Latitude or Y”.'],
    [failureError({ code: 499, message: '' }, '').remedy, 'Sign in.'],
    ['The file a--crs.csv (2 rows) has time=1.', 'The file a--crs.csv (2 rows) has time=1.'],
  ])('names controls instead: %s', (message, shown) => expect(withoutFlags(message)).toBe(shown));

  it('is never shown as the command line has it, wherever in the source it stands', () => {
    const sentences = engineSentences().filter((text) => text.endsWith('.'));
    expect(sentences.length).toBeGreaterThan(400);
    expect(sentences.filter((text) => /--|\w=|“Columns”|OMMGPS_|command line/.test(text))).toEqual([]);
  });

  it('tells which corrections to offer first', () => {
    const message = `Set ${columns} to fix=OK or fix=, or --date-order, or --trip-gap, or --road-id.`;
    expect(correctionsNamedIn(message)).toEqual(['fix', 'tripGapS', 'dateOrder']);
  });
});

describe('a translation of the engine’s sentences', () => {
  const rewordIn = (messages: Record<string, string>) =>
    rewording(Object.keys(messages), (key, values) =>
      String(new IntlMessageFormat(messages[key] ?? MESSAGES[key], 'de').format(values)),
    );
  const german = rewordIn({
    'sentence.Rows {0}: {1} of {2}.': '{1} von {2} {2, plural, one {Zeile} other {Zeilen}} {0}.',
    'sentence.without a fix': 'ohne Position',
    'sentence.There is no column "{0}".': 'Es gibt keine Spalte „{0}“.',
    'sentence.There is no {0}.': 'Allgemein: {0}.',
    'sentence.{0} to {1}': '{0} bis {1}',
    read_timeZone: 'Zeitzone',
  });

  it('moves values, translates those that are phrases, and leaves the user’s own alone', () => {
    expect(german('Rows without a fix: 3 of 40. There is no column "without a fix".')).toBe(
      '3 von 40 Zeilen ohne Position. Es gibt keine Spalte „without a fix“.',
    );
  });

  it('leaves another sentence in English, with the control’s translated name', () => {
    expect(german(`Set ${optionName('timeZone')} to UTC.`)).toBe('Set “Zeitzone” to UTC.');
  });

  it('can start from the template, which gives every sentence back unchanged', () => {
    const english = rewordIn(translationTemplate());
    const filled = engineSentences().map((pattern) => pattern.replace(/\{(\d+)\}/g, '<v$1>'));
    expect(filled.map(english)).toEqual(filled);
  });
});
