import { inspectJob } from '../../../src/pipeline/load/inspect';
import { failure, read } from '../tracks/reading';
import { csvOf, motionOf, PLAIN, trueMotion, wallOf } from './drive';
import { expectDrive, load, ONE, ROUTE, source } from './expect-drive';

describe('positions', () => {
  const { time, lon, lat } = PLAIN;
  const swappedPoint = (fix) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [fix.lat, fix.lon] },
    properties: { time: time(fix) },
  });

  it.each([
    ['latitude first, with no header', csvOf(ONE, { time, lat, lon }, false)],
    ['under each other’s names', csvOf(ONE, { time, lon: lat, lat: lon })],
    ['without their sign', csvOf(ONE, { time, lon: (fix) => -fix.lon, lat })],
    ['latitude first in GeoJSON', JSON.stringify({ type: 'FeatureCollection', features: ONE.map(swappedPoint) })],
    ['longitude first in one cell', csvOf(ONE, { time, place: (fix) => `${fix.lon} ${fix.lat}` })],
  ])('are put on the route when they are %s', async (_, text) =>
    expect(motionOf((await load({ track: source(text) })).trips)).toEqual(trueMotion(ONE)),
  );

  it('are put on the route by an inspection too', async () => {
    const { inputs } = await inspectJob({ track: source(csvOf(ONE, { time, lon: lat, lat: lon })), route: ROUTE });
    expect(inputs[0].recognised[0].columns).toMatchObject({ lon: 'lat', lat: 'lon' });
  });

  it('are kept out of the sea, among zeros', async () => {
    const { track, notices } = await read('1,-33.44891,-70.66931\n2,0,0\n3,0,0\n4,0,0\n5,-33.44881,-70.66921\n');
    expect([[...track.latDeg], notices.some(({ code }) => code === 'axis-order')]).toEqual([
      [-33.44891, NaN, NaN, NaN, -33.44881],
      false,
    ]);
  });

  it('are asked about when nothing tells, with rows each way and answers that work', async () => {
    const text = csvOf(ONE, { time, a: lat, b: lon });
    const error = await read(text).catch((thrown) => thrown);
    expect(error).toMatchObject(failure('ambiguous', /lon=a and lat=b.*lon=b and lat=a/));
    expect(error.answers.map(({ rows }) => [rows.length, rows[0].latDeg])).toEqual([
      [3, ONE[0].lon],
      [3, ONE[0].lat],
    ]);
    await expectDrive(text, ONE, error.answers[1].options);
  });

  it.each([
    ['ruled', '------------------------ ---------- ------------ ---------\n'],
    ['not ruled', ''],
  ])('may be in fixed widths, %s', async (_, rule) => {
    const line = (a, b, c, d) => `${a.padEnd(24)} ${b.padEnd(10)} ${String(c).padEnd(12)} ${d}\n`;
    const rows = ONE.map((fix) => line(wallOf(fix.timeMs), fix.i % 2 ? 'Gran Via' : '', fix.lat, fix.lon));
    await expectDrive(
      `${line('Time UTC', 'Street', 'Latitude', 'Longitude')}${rule}${rows.join('')}\n(80 rows affected)\n`,
    );
  });

  it('have no side in a suffix that both share', () => expectDrive(csvOf(ONE, { time, lat_s: lat, lon_s: lon })));

  it.each([
    ['an accelerometer’s', () => 0.12, undefined],
    ['an accelerometer’s raw count', () => 512, undefined],
    ['a map’s', () => 440_291.5, 9.8],
  ])('take z for a height only if it is not %s', async (_, x, heightM) =>
    expect((await read(csvOf(ONE, { ...PLAIN, x, y: x, z: () => 9.8 }))).track.heightM?.[0]).toBe(heightM),
  );

  it.each([
    [13.4, 52.5],
    [77.2, 28.6],
    [-46.6, -23.5],
  ])('are kept among towns, in either order: %d, %d', async (x, y) => {
    for (const text of [`${x}001,${y}001\n`, `${y}001,${x}001\n`])
      expect((await read(text)).track.lonDeg[0]).toBeCloseTo(x, 2);
  });

  const cells = ONE.map((fix) => [
    wallOf(fix.timeMs),
    fix.i % 3 ? '1 Gran Via, Sol' : '',
    fix.lat.toFixed(6),
    fix.lon.toFixed(6),
  ]);
  const [header, widths] = [
    ['Time UTC', 'Street', 'GPS Lat', 'GPS Lon'],
    [21, 17, 11, 11],
  ];
  const lines = (rows, pad = 'padEnd') =>
    rows.map((row) => `${row.map((cell, c) => cell[pad](widths[c])).join(' ')}\n`).join('');
  const rule = widths.map((width) => '-'.repeat(width));
  it.each([
    ['set to the right', lines([header, ...cells], 'padStart')],
    ['with decimal commas', lines([header, ...cells]).replaceAll('.', ',')],
    ['on pages', [0, 40].map((at) => `\fPage ${at}\n${lines([header, rule, ...cells.slice(at, at + 40)])}`).join('')],
  ])('may be in fixed widths %s', (_, text) => expectDrive(text));
});
