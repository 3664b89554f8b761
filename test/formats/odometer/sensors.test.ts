import { readOdometer } from '../../../src/formats/inputs/read-odometer';
import { textFile } from '../tracks/reading';

const COUNT = 101;
/** Half a metre a second faster each second, up to 20 m/s, and then slower again. */
const speedMps = (i) => 20 - Math.abs(20 - ((i / 2) % 40));
const totalsM = [0];
for (let i = 1; i < COUNT; i++) totalsM.push(totalsM[i - 1] + (speedMps(i - 1) + speedMps(i)) / 2);
const kmh = (i) => 3.6 * speedMps(i);

async function distancesM(header, cells, options = {}) {
  const rows = totalsM.flatMap((_, i) => [cells(i)].flat().map((row) => `${1465211425 + i},${row}`));
  const { log } = await readOdometer([textFile([`time,${header}`, ...rows].join('\n'))], options, () => undefined);
  return Array.from(log.distanceM, (metres) => metres - log.distanceM[0]);
}

it.each([
  ['a unit in the second bracket', 'Speed (GPS)(km/h),Speed (OBD)(km/h)', (i) => `${2 * kmh(i)},${kmh(i)}`],
  ['speed beside whole kilometres', 'Odometer (km),Speed (km/h)', (i) => `${Math.floor(totalsM[i] / 1000)},${kmh(i)}`],
  ['a unit in a column', 'value,unit', (i) => `${kmh(i)},km/h`],
  ['one signal a row', 'PID,VALUE,UNITS', (i) => [`Engine RPM,${900 + i},rpm`, `Vehicle speed,${kmh(i)},km/h`]],
  ['a total that counts down', 'odometer_m', (i) => 5000 - totalsM[i]],
  ['negative speeds', 'speed_mps', (i) => -speedMps(i)],
])('reads %s', async (_, header, cells) => {
  expect(await distancesM(header, cells)).toEqual(totalsM.map((metres) => expect.closeTo(metres, 6)));
});

it.each([255, 655.35, -1])('bridges a speed of %s, which means unknown', async (code) => {
  const read = await distancesM('speed_kmh', (i) => (i === 20 ? code : kmh(i)));
  expect(read[COUNT - 1]).toBeCloseTo(totalsM[COUNT - 1], 6);
});

it.each([
  ['8 bits', (ticks) => ticks % 256],
  ['16 bits', (ticks) => (ticks + 65_000) % 65_536],
  ['16 bits with a sign', (ticks) => ((ticks + 65_000) % 65_536) - 32_768],
])('unwraps a counter of %s', async (_, wrap) => {
  expect(await distancesM('ticks', (i) => wrap(8 * totalsM[i]), { metresPerTick: 1 / 8 })).toEqual(totalsM);
});

it('leaves a reset for the matcher, and increments as they are', async () => {
  const reset = await distancesM('ticks', (i) => 4 * (totalsM[i] - (i < 60 ? 0 : totalsM[60])));
  expect(reset[60]).toBe(0);
  const added = await distancesM('ticks', (i) => 12 * (totalsM[i] - totalsM[Math.max(i - 1, 0)]));
  expect(added).toEqual(totalsM.map((metres) => 12 * metres));
});
