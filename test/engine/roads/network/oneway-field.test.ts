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
  ['Einbahnstrasse', ['yes', 'no', 'no'], ['1', '-1', []]],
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
