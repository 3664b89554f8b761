import { gzipSync, zipSync } from 'fflate';
import { readObservations } from '../../../../src/formats/readers/rinex/read';
import { END, epoch3, fields, fileOf, header, NAVIGATION_4, opening3, RECORDINGS, START_S, types3 } from './samples';

function read(...files) {
  const notices = [];
  const { name, ...columns } = readObservations(files, (notice) => notices.push(notice));
  const lists = Object.fromEntries(Object.entries(columns).map(([key, column]) => [key, [...column]]));
  return { ...lists, name, notices };
}

const EXPECTED = {
  gpsTimeS: [0, 1, 2, 3, 4].map((seconds) => START_S + seconds),
  first: [0, 2, 3, 4, 6, 7],
  satellite: [5, 107, 5, 5, 5, 107, 5],
  pseudorangeM: [20000000.125, 19000000.5, 20000100.125, 20000203.125, 20000310.125, 19000000.5, 20000420.625],
  dopplerHz: [-512.5, NaN, -512.5, -512.5, -512.5, NaN, -512.5],
  strengthDbHz: [45, 38.25, 45, 45, 45, 38.25, 45],
  notices: [],
};
const gpsFile = (epochs, extra = [], name = undefined) =>
  fileOf([opening3(), types3('G', 'C1C'), extra, END, epochs], name);
const gpsEpoch = (seconds, rangeM = 2e7, satellite = 'G01') => [epoch3(seconds, 1), satellite + fields(rangeM)];

describe.each(Object.entries(RECORDINGS))('%s', (_, recording) => {
  const { bytes } = fileOf(recording);
  const text = new TextDecoder().decode(bytes);

  it.each([
    ['as written', bytes],
    [
      'with Windows line endings, a byte-order mark and Ctrl-Z',
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}\x1a`),
    ],
    ['with old Mac line endings', Buffer.from(text.replaceAll('\n', '\r'))],
    ['as UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['between blank lines', Buffer.from(`\n${text}\n\n`)],
    ['without its last line ending', bytes.subarray(0, -1)],
    ['gzipped', gzipSync(bytes)],
    ['zipped with its navigation file', zipSync({ a: fileOf(NAVIGATION_4).bytes, b: bytes })],
  ])('is read %s', (_, variant) => {
    expect(read({ name: 'file', bytes: new Uint8Array(variant) })).toMatchObject(EXPECTED);
  });

  it('is read up to its last whole epoch when cut inside a number, with a warning', () => {
    const { gpsTimeS, notices } = read({ name: 'cut', bytes: bytes.subarray(0, text.lastIndexOf('20000420') + 6) });
    expect(gpsTimeS).toEqual(EXPECTED.gpsTimeS.slice(0, 4));
    expect(notices).toEqual([expect.objectContaining({ level: 'warning', code: 'rinex-truncated', file: 'cut' })]);
  });

  it('is picked up again after a damaged value, with a warning that names the line', () => {
    const line = text.split('\n').findIndex((each) => each.includes('19000000')) + 1;
    const { gpsTimeS, pseudorangeM, notices } = read(fileOf([text.replace('19000000', '19O00000').trimEnd()]));
    expect(gpsTimeS).not.toContain(START_S);
    expect(pseudorangeM.at(-1)).toBe(20000420.625);
    expect(notices).toEqual([
      expect.objectContaining({ code: 'rinex-damaged', message: expect.stringContaining(`at line ${line}.`) }),
    ]);
  });
});

describe('RINEX observations', () => {
  it.each([
    ['M', 'GLO', 18],
    ['M', 'BDT', 14],
    ['M', 'GAL', 0],
    ['R', '', 18],
    ['C', '', 14],
  ])('of system %s on the time scale "%s" are %i s behind GPS time', (system, scale, lagS) => {
    const first = header(`  2020     1     5     0     0    0.0000000     ${scale}`, 'TIME OF FIRST OBS');
    expect(read(fileOf([opening3(system), types3('G', 'C1C'), first, END, gpsEpoch(0)])).gpsTimeS).toEqual([
      START_S + lagS,
    ]);
  });

  it('are divided by their scale factors, for named types or for all', () => {
    const factors = [header('G   10   1 S1C', 'SYS / SCALE FACTOR'), header('E  100', 'SYS / SCALE FACTOR')];
    const records = [epoch3(0, 2), `G01${fields(2e7, 455)}`, `E01${fields(2.5e9, 4000)}`];
    const file = fileOf([opening3(), types3('G', 'C1C', 'S1C'), types3('E', 'C1X', 'S1X'), factors, END, records]);
    expect(read(file)).toMatchObject({ pseudorangeM: [2e7, 2.5e7], strengthDbHz: [45.5, 40] });
  });

  it('follow a list of types that continues on a second line, or that an event changes', () => {
    const long = [
      header(`G   14${' L2W'.repeat(13)}`, 'SYS / # / OBS TYPES'),
      header('       C1C', 'SYS / # / OBS TYPES'),
    ];
    const before = [epoch3(0, 1), `G01${fields(...Array(13).fill(1), 2e7)}`];
    const after = [epoch3(1, 1, 4), types3('G', 'S1C', 'C1C'), epoch3(1, 1), `G01${fields(40, 2.1e7)}`];
    expect(read(fileOf([opening3(), long, END, before, after])).pseudorangeM).toEqual([2e7, 2.1e7]);
  });

  it('count after a power failure, but not in a list of cycle slips', () => {
    const file = gpsFile([
      epoch3(0, 1, 1),
      `G01${fields(2e7)}`,
      epoch3(0, 1, 6),
      `G01${fields(3)}`,
      epoch3(0.5, 0, 5),
      gpsEpoch(1),
    ]);
    expect(read(file)).toMatchObject({ pseudorangeM: [2e7, 2e7], notices: [] });
  });

  it('take the next best signal where the first is blank or zero, and skip other systems', () => {
    const records = [
      epoch3(0, 4),
      `G01${fields(2.1e7, 2e7)}`,
      `G02${fields(2.2e7, 0)}`,
      `G03${fields(null, null)}`,
      `S23${fields(3e7)}`,
    ];
    const file = fileOf([opening3(), types3('G', 'C1W', 'C1C'), types3('S', 'C1C'), END, records]);
    expect(read(file)).toMatchObject({ satellite: [1, 2], pseudorangeM: [2e7, 2.2e7] });
  });

  it.each([
    ['3.02', [2.1e7]],
    ['3.04', []],
  ])('take BeiDou’s C1X for B1I only in the versions where it was: %s', (version, pseudorangeM) => {
    const file = fileOf([
      opening3('M', version),
      types3('G', 'C1C'),
      types3('C', 'C1X'),
      END,
      gpsEpoch(0, 2.1e7, 'C20'),
    ]);
    expect(read(file).pseudorangeM).toEqual(pseudorangeM);
  });
});

describe('several files for one trip', () => {
  it('are put in time order, and their overlap counts once', () => {
    const { gpsTimeS, satellite, notices } = read(
      gpsFile([gpsEpoch(1), gpsEpoch(2)]),
      gpsFile([gpsEpoch(0), gpsEpoch(1), gpsEpoch(2, 2e7, 'G02')]),
    );
    expect(gpsTimeS).toEqual([START_S, START_S + 1, START_S + 2]);
    expect(satellite).toEqual([1, 1, 1, 2]);
    expect(notices.map(({ code }) => code)).toEqual(['repeated-epochs']);
  });

  it('may be joined end to end, each with its own header', () => {
    const second = [opening3(), types3('G', 'S1C', 'C1C'), END, epoch3(1, 1), `G01${fields(40, 2.1e7)}`];
    expect(read(gpsFile([gpsEpoch(0), second]))).toMatchObject({ pseudorangeM: [2e7, 2.1e7], notices: [] });
  });

  it('are refused when they come from two receivers', () => {
    expect(() => read(gpsFile(gpsEpoch(0), [], 'bus'), gpsFile(gpsEpoch(0, 2.1e7), [], 'base'))).toThrow(
      /bus and base .* two receivers/,
    );
  });

  it('go on without an empty one, with a warning', () => {
    const { notices } = read(gpsFile(gpsEpoch(0)), { name: 'empty', bytes: new Uint8Array(0) });
    expect(notices).toEqual([expect.objectContaining({ level: 'warning', file: 'empty' })]);
  });
});

describe('a bad observation file', () => {
  it.each([
    ['empty-input', /empty/, { name: 'a', bytes: new Uint8Array(0) }],
    ['unknown-format', /not a RINEX file.*Convert/, fileOf(['time,lon,lat'])],
    ['unknown-format', /holds navigation data, not observations/, fileOf(NAVIGATION_4)],
    ['unsupported', /version "5.00"/, fileOf([opening3('M', '5.00'), END])],
    ['truncated-input', /inside its header/, fileOf([opening3(), types3('G', 'C1C')])],
    ['truncated-input', /before its first whole epoch/, gpsFile([epoch3(0, 2), `G01${fields(2e7)}`])],
    ['missing-column', /no pseudorange/, fileOf([opening3(), types3('G', 'L1C', 'C2W'), END])],
    ['bad-value', /line 4: No epoch could be read/, gpsFile(['> 2020 13 05', 'G01', 'G02'])],
  ])('is refused as %s: %s', (code, message, file) => {
    expect(() => read(file)).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
  });

  it('gets a warning when it ends cleanly, but before its header says', () => {
    const last = header('  2020     1     5     0    10    0.0000000     GPS', 'TIME OF LAST OBS');
    expect(read(gpsFile([gpsEpoch(0), gpsEpoch(1)], last)).notices[0].message).toMatch(/cut short.*599 s/);
  });
});
