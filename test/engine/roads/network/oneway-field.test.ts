import { findOnewayField } from '../../../../src/engine/roads/network/oneway-field';
import { resolveSettings } from '../../../../src/engine/settings/table';

const [BLOCKS, BLOCK_DEG] = [120, 0.001];
/** One trip, eastwards along the equator. */
const TRIP = {
  lonDeg: Float64Array.from({ length: 4 * BLOCKS }, (_, i) => (i * BLOCK_DEG) / 4),
  latDeg: new Float64Array(4 * BLOCKS),
};

/** The blocks in turn allow only the way that they are drawn, only the other way, and both ways twice. */
function find(name, [forward, backward, both], given = {}) {
  const features = Array.from({ length: BLOCKS }, (_, i) => {
    const ends = i % 2 === 0 ? [i, i + 1] : [i + 1, i];
    const parts = [Float64Array.of(ends[0] * BLOCK_DEG, 0, ends[1] * BLOCK_DEG, 0)];
    return { parts, properties: { id: i, [name]: [forward, backward, both, both][i % 4] } };
  });
  const codes = [];
  const found = findOnewayField({ name: 'roads', features }, [TRIP], resolveSettings(given), ({ code }) =>
    codes.push(code),
  );
  return [found?.onewayForward.split(',')[0], found?.onewayBackward.split(',')[0], codes];
}

it.each([
  ['DIR_TRAVEL', ['F', 'T', 'B'], ['f', 't', []]],
  ['TrafDir', ['W', 'A', 'T'], ['w', 'a', []]],
  ['Einbahnstrasse', ['yes', 'no', 'no'], ['yes', '', []]],
  ['two_way', ['no', 'yes', 'yes'], ['no', '', []]],
  ['direction', ['forward', 'backward', 'both'], ['forward', 'backward', []]],
  ['oneway', ['Positive', 'Negative', 'Both'], ['positive', 'negative', []]],
  ['sens', ['Sens direct', 'Sens inverse', 'Double sens'], ['sens direct', 'sens inverse', []]],
  ['k7', ['FT', 'TF', null], ['ft', 'tf', ['oneway-field']]],
  ['k7', [4, 3, 2], ['4', '3', ['oneway-field']]],
  ['DIR_TRAVEL', ['T', 'F', 'B'], ['t', 'f', ['oneway-field']]],
])('finds the one-way field %s of %j', (name, values, expected) => expect(find(name, values)).toEqual(expected));

it('leaves alone a flag that the trip does not obey, and the user’s choice', () => {
  expect(find('bridge', ['T', 'T', 'F'])).toEqual([undefined, undefined, []]);
  expect(find('DIR_TRAVEL', ['F', 'T', 'B'], { onewayField: 'none' })).toEqual([undefined, undefined, []]);
});

it('says when a field with a fitting name is of no use', () =>
  expect(find('traffic_direction', ['x', 'x', 'y'])).toEqual([undefined, undefined, ['oneway-unused']]));

it('says that no field is in use on a divided road', () => {
  const features = [0, 1].map((side) => ({
    parts: [Float64Array.of(0, side / 1e4, BLOCKS * BLOCK_DEG, side / 1e4)],
    properties: { k7: 3 + side },
  }));
  const notify = jest.fn();
  findOnewayField({ name: 'roads', features }, [TRIP], resolveSettings({}), notify);
  expect(notify.mock.calls).toMatchObject([[{ code: 'no-oneway' }]]);
});
