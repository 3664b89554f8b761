import { roadIdsOf } from '../../../../src/engine/roads/network/fields';
import { ACCESS, accessOf } from '../../../../src/engine/roads/network/oneway';
import { prepareGuide } from '../../../../src/engine/roads/guide';
import { resolveSettings } from '../../../../src/engine/settings/table';

const { forward, backward, both, closed } = ACCESS;
const layerOf = (field, values) => ({
  name: 'streets.shp',
  features: values.map((value) => ({ parts: [Float64Array.of(0, 0, 0.001, 0)], properties: { [field]: value } })),
});

function read(values, settings = { onewayField: 'dir' }, field = 'DIR') {
  const notices = [];
  const access = accessOf(layerOf(field, values), resolveSettings(settings), (notice) => notices.push(notice));
  return { access: [...access], codes: notices.map(({ code }) => code) };
}

describe('one-way values', () => {
  it.each([
    [
      [1, 0, -1, '1.0', null],
      [forward, both, backward, forward, both],
    ],
    [
      ['yes', 'No', '-1', ''],
      [forward, both, backward, both],
    ],
    [
      ['FT', 'tf ', 'N', null, 'B'],
      [forward, backward, closed, both, both],
    ],
    [
      ['B', 'F', 'T'],
      [both, forward, backward],
    ],
    [
      ['Y', 'N'],
      [forward, both],
    ],
    [
      ['true', 'False'],
      [forward, both],
    ],
  ])('%j are understood', (values, access) => {
    expect(read(values)).toEqual({ access, codes: [] });
  });

  it('T and F without B are true and false, and that is said', () => {
    expect(read(['T', 'F'])).toEqual({ access: [forward, both], codes: ['oneway-true-false'] });
  });

  it('F and T beside blanks are from and to', () => {
    expect(read(['F', 'T', ''])).toEqual({ access: [forward, backward, both], codes: ['oneway-from-to'] });
  });

  it('the user’s own replace the usual ones', () => {
    const settings = { onewayField: 'dir', onewayForward: '2, Hin', onewayBackward: '3', onewayClosed: '4' };
    expect(read([1, 2, 3, 4, 'hin'], settings)).toEqual({
      access: [both, forward, backward, closed, forward],
      codes: [],
    });
  });

  it('a few strange ones count as two-way, with a warning', () => {
    expect(read([1, 'tidal'])).toEqual({ access: [forward, both], codes: ['oneway-values'] });
  });

  it('a field with none that is understood is refused', () => {
    expect(() => read(['hin', 'her'])).toThrow(/"hin", "her".*--oneway-forward/);
  });

  it('a field named oneway is used unasked, unless it is switched off', () => {
    expect(read([1], { onewayField: '' }, 'One_Way')).toEqual({ access: [forward], codes: [] });
    expect(read([1], { onewayField: 'none' }, 'oneway')).toEqual({ access: [both], codes: [] });
  });
});

describe('road ids', () => {
  const idsOf = (field, wanted = '') => roadIdsOf(layerOf(field, [7, 'a-1']), wanted, () => undefined);

  it('come from the named field, a usual one, or the feature’s number', () => {
    expect(idsOf('Kennung', 'kennung')).toEqual(['7', 'a-1']);
    expect(idsOf('OBJECTID')).toEqual(['7', 'a-1']);
    expect(idsOf('Kennung')).toEqual(['1', '2']);
  });
});

it.each(['roadIdField', 'onewayField', 'levelField', 'roadFields'])(
  '%s lists the fields when it names none',
  (setting) => {
    const prepare = () => prepareGuide(layerOf('NAME', ['High St']), 'roads', { [setting]: 'nome' });
    expect(prepare).toThrow(/streets.shp: .*no field "nome".*Its fields are NAME/);
  },
);
