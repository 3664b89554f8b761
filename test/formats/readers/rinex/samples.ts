export const fileOf = (lines, name = 'test.rnx') => ({
  name,
  bytes: new TextEncoder().encode(`${lines.flat(Infinity).join('\n')}\n`),
});
export const header = (content, label) => content.padEnd(60) + label;
export const END = header('', 'END OF HEADER');
/** Observation fields. Null leaves one blank. */
export const fields = (...values) =>
  values
    .map((value) => (value === null ? '' : value.toFixed(3)).padStart(14) + '  ')
    .join('')
    .trimEnd();
const numbers = (row) =>
  row
    .map((value) =>
      value
        .toExponential(12)
        .replace(/e([-+])(\d)$/, 'e$10$2')
        .padStart(19),
    )
    .join('');

/** 2020-01-05 00:00 on the GPS clock, the start of week 2087. */
export const START_S = 2087 * 604800;

export const opening3 = (system = 'M', version = '3.04') =>
  header(`     ${version}           OBSERVATION DATA    ${system}`, 'RINEX VERSION / TYPE');
export const types3 = (system, ...names) =>
  header(`${system}${String(names.length).padStart(5)} ${names.join(' ')}`, 'SYS / # / OBS TYPES');
export const epoch3 = (seconds, count, flag = 0) =>
  `> 2020 01 05 00 00${seconds.toFixed(7).padStart(11)}  ${flag}${String(count).padStart(3)}`;

const OPENING_2 = header('     2.11           OBSERVATION DATA    M (MIXED)', 'RINEX VERSION / TYPE');
const TYPES_2 = header('     6    L1    P1    L2    D1    S1    C1', '# / TYPES OF OBSERV');
const HEADER_3 = [opening3(), types3('G', 'C1C', 'L1C', 'D1C', 'S1C'), types3('R', 'C1C', 'S1C'), END];
const compactOpening = (version) => [
  header(`${version}                 COMPACT RINEX FORMAT`, 'CRINEX VERS   / TYPE'),
  header('test', 'CRINEX PROG / DATE'),
];
const COMMENT = header('A NOTE', 'COMMENT');

const RANGES_M = [20000000.125, 20000100.125, 20000203.125, 20000310.125, 20000420.625];

/** One recording in four forms: G05 at five epochs, R07 at the first and fourth, and an event before the last. */
export const RECORDINGS = {
  'RINEX 2': [
    [OPENING_2, TYPES_2, END],
    RANGES_M.map((rangeM, i) => [
      i === 4 ? ['                            4  1', COMMENT] : [],
      ` 20  1  5  0  0  ${i}.0000000  0  ${i % 3 === 0 ? '2G05R07' : '1G05'}`,
      [fields(1, null, null, -512.5, 45), fields(rangeM)],
      i % 3 === 0 ? [fields(null, null, null, null, 38.25), fields(19000000.5)] : [],
    ]),
  ],
  'RINEX 3': [
    HEADER_3,
    RANGES_M.map((rangeM, i) => [
      i === 4 ? [`>${' '.repeat(30)}4  1`, COMMENT] : [],
      epoch3(i, i % 3 === 0 ? 2 : 1),
      `G05${fields(rangeM, 1, -512.5, 45)}`,
      i % 3 === 0 ? `R07${fields(19000000.5, 38.25)}` : [],
    ]),
  ],
  'Hatanaka 1': [
    [compactOpening('1.0'), OPENING_2, TYPES_2, END],
    [
      '&20  1  5  0  0  0.0000000  0  2G05R07',
      '',
      '3&1000   3&-512500 3&45000 3&20000000125',
      '    3&38250 3&19000000500',
    ],
    [`${' '.repeat(17)}1${' '.repeat(13)}1   &&&`, '', '0   0 0 100000'],
    [`${' '.repeat(17)}2`, '', '0   0 0 3000'],
    [`${' '.repeat(17)}3${' '.repeat(13)}2   R07`, '', '0   0 0 1000', '    3&38250 3&19000000500'],
    ['&                           4  1', COMMENT],
    ['&20  1  5  0  0  4.0000000  0  1G05', '', '3&1000   3&-512500 3&45000 3&20000420625  1'],
  ],
  'Hatanaka 3': [
    [compactOpening('3.0'), HEADER_3],
    [
      `${epoch3(0, 2)}      G05R07`,
      '',
      '3&20000000125 3&1000 3&-512500 3&45000 &&&&&&&&',
      '3&19000000500 3&38250 &&&&',
    ],
    [`${' '.repeat(20)}1${' '.repeat(13)}1         &&&`, '', '100000 0 0 0'],
    [`${' '.repeat(20)}2`, '', '3000 0 0 0'],
    [`${' '.repeat(20)}3${' '.repeat(13)}2         R07`, '', '1000 0 0 0', '3&19000000500 3&38250 &&&&'],
    [`>${' '.repeat(30)}4  1`, COMMENT],
    [`${epoch3(4, 1)}      G05`, '', '3&20000420625 3&1000 3&-512500 3&45000 &&&&&&&&'],
  ],
};

export const navigationOpening = (version) =>
  header(`     ${version}           N: GNSS NAV DATA    M`, 'RINEX VERSION / TYPE');
export const navigationRecord = (start, [clock, ...rows]) => [
  start + numbers(clock),
  ...rows.map((row) => `    ${numbers(row)}`),
];

export function keplerRecord(
  name,
  { time = '2020 01 05 02 00 00', weekS = 7200, sources = 0, health = 0, sqrtAxis = 5153.5 } = {},
) {
  return navigationRecord(`${name} ${time}`, [
    [1e-4, 2e-12, 0],
    [9, 20, 4e-9, 1.5],
    [1e-6, 0.01, 2e-6, sqrtAxis],
    [weekS, 1e-8, 0.5, 2e-8],
    [0.96, 200, -1, -8e-9],
    [1e-10, sources, 39, 0],
    [2, health, 5e-9, 7e-9],
    [0, 4],
  ]);
}

export const GLONASS_RECORD = navigationRecord('R07 2020 01 05 00 15 00', [
  [-2e-5, 1e-12, 0],
  [15000, 1.5, 1e-9, 0],
  [-10000, 2, 0, -4],
  [18000, -0.25, 0, 0],
]);

export const NAVIGATION_4 = [
  [navigationOpening('4.00'), END],
  ['> EPH G05 LNAV', keplerRecord('G05')],
  ['> EPH G05 CNAV', keplerRecord('G05', { sqrtAxis: 3 }), `    ${numbers([1, 2])}`],
  [
    '> ION G05 LNAV',
    navigationRecord('    2020 01 05 01 00 00', [
      [1e-8, 2e-8, 3e-8],
      [4e-8, 1e5, 2e5, 3e5],
      [4e5, 0],
    ]),
  ],
  ['> STO G05 LNAV', '    2020 01 05 00 00 00 GPUT', `    ${numbers([1, 2, 3, 4])}`],
  ['> EPH R07 FDMA', GLONASS_RECORD, `    ${numbers([0, 0, 0, 0])}`],
];
