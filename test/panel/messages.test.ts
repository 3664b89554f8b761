import { IntlMessageFormat } from 'intl-messageformat';
import { REASONS } from '../../src/engine/positions';
import { LAYER_SPECS } from '../../src/reports/specs';
import { SETTINGS } from '../../src/engine/settings/table';
import { MESSAGES } from '../../src/panel/messages';
import { createFormats } from '../../src/panel/text/formats';

const say = (key, values = {}) => String(new IntlMessageFormat(MESSAGES[key], 'en-GB').format(values));

describe('the messages', () => {
  it('are valid ICU', () => {
    for (const message of Object.values(MESSAGES)) expect(() => new IntlMessageFormat(message)).not.toThrow();
  });

  it('name every reason, and every choice of a setting', () => {
    const reasons = REASONS.filter(Boolean).flatMap((reason) => [`reason_${reason}`, `reasonHelp_${reason}`]);
    const choices = Object.entries(SETTINGS).flatMap(([name, spec]) =>
      'choices' in spec ? spec.choices.map((choice) => `${name}_${choice}`) : [],
    );
    expect([...reasons, ...choices].filter((key) => !(key in MESSAGES))).toEqual([]);
  });

  it('give the engine’s own words back unchanged', () => {
    for (const [name, { help }] of Object.entries(SETTINGS)) expect(say(`settingHelp_${name}`)).toBe(help);
    for (const { name, alias } of Object.values(LAYER_SPECS).flatMap(({ fields }) => fields))
      expect(say(`field_${name}`)).toBe(alias);
  });
});

describe('formats', () => {
  const { percent, length, clock } = createFormats(say, 'en-GB');

  it('never round a share to none or all', () => {
    expect([0, 0.00001, 0.5, 0.99999, 1].map(percent)).toEqual(['0%', '0.1%', '50%', '99.9%', '100%']);
  });

  it('choose a unit, and show a dash for no value', () => {
    expect([2.34, 707.2, 14_820, NaN].map(length)).toEqual(['2.3 m', '707 m', '14.8 km', '–']);
    expect(clock(Date.UTC(2024, 6, 1, 23, 5, 9))).toBe('23:05:09');
  });
});
