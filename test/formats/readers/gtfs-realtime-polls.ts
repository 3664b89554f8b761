import { PbfWriter } from 'pbf';

export const START_S = Date.UTC(2024, 2, 1, 10) / 1000;

/** Each field is its number, the name of pbf's method for its type, and its value. A message is a list of fields. */
function encode(fields) {
  const pbf = new PbfWriter();
  for (const [number, type, value] of fields) {
    if (type === 'Message') pbf.writeBytesField(number, encode(value));
    else if (value !== undefined) pbf[`write${type}Field`](number, value);
  }
  return pbf.finish();
}

/** A vehicle that drives north at 10 m/s, unless it is given a place. */
export function vehicle(
  id,
  second,
  {
    trip = `trip-${id}`,
    start = '09:55:00',
    odometer = false,
    timed = true,
    place = [-1.25, 52.5 + (10 * second) / 111_270],
  } = {},
) {
  const position = [
    [1, 'Float', place[1]],
    [2, 'Float', place[0]],
    [3, 'Float', 359.9],
    [4, 'Double', odometer ? 5000 + 10 * second : undefined],
    [5, 'Float', 10],
  ];
  const report = [
    [
      1,
      'Message',
      [
        [1, 'String', trip || undefined],
        [2, 'String', start],
        [5, 'String', 'R7'],
      ],
    ],
    [2, 'Message', position],
    [5, 'Varint', timed ? START_S + second : undefined],
    [8, 'Message', [[1, 'String', id]]],
    // An agency's own extension.
    [1001, 'String', 'x'],
  ];
  return [
    2,
    'Message',
    [
      [1, 'String', `entity-${second}`],
      [4, 'Message', report],
    ],
  ];
}

const header = (second) => [
  1,
  'Message',
  [
    [1, 'String', '2.0'],
    [3, 'Varint', START_S + second],
  ],
];
export const poll = (second, ...entities) => ({ name: `feed/${second}`, bytes: encode([header(second), ...entities]) });
export const prediction = [
  2,
  'Message',
  [
    [1, 'String', 'u'],
    [3, 'Message', []],
  ],
];

/** One poll a second, of one vehicle. */
export const pollsAlong = (placeAt, count) =>
  Array.from({ length: count }, (_, second) => poll(second, vehicle('A', second, { place: placeAt(second) })));
