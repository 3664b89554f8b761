import { readSettingsFile, writeSettingsFile } from '../../src/formats/inputs/settings-file';

const read = (text) => readSettingsFile({ name: 'tuned.json', bytes: new TextEncoder().encode(text) });
const fileWith = (fields) => JSON.stringify({ format: 'ommgps-settings', version: 1, settings: {}, ...fields });

describe('a settings file', () => {
  it('comes back as written, with no defaults filled in', () => {
    const settings = { method: 'ommgps' as const, intervalS: null, heightAiding: false, calibrationDecay: 0.99 };
    expect(read(writeSettingsFile(settings, 'A note.'))).toEqual(settings);
  });

  it('of version 1 stays readable, as Notepad saves it too', () => {
    expect(read('\uFEFF{"format": "ommgps-settings",\r\n"version": 1, "settings": {"laneOffsetM": 5}}')).toEqual({
      laneOffsetM: 5,
    });
  });

  it.each([
    ['{"laneOffsetM": 5}', /not an OMMGPS settings file/],
    [fileWith({ version: 2 }), /version 2.*Update/],
    [fileWith({ settings: { laneOfset: 5 } }), /no setting "laneOfset"/],
    [fileWith({ settings: { calibrationDecay: 7 } }), /0\.01 to 1/],
  ])('is refused by name when it is %s', (text, message) => {
    expect(() => read(text)).toThrow(
      expect.objectContaining({ file: 'tuned.json', message: expect.stringMatching(message) }),
    );
  });
});
