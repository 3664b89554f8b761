import { readOdometer } from '../../../src/formats/inputs/read-odometer';
import { read, textFile } from './reading';

const table = (header, cells) =>
  [`time,lon,lat,${header}`, ...cells.map((cell, i) => `${1465211425 + i},13.37${i},52.5,${cell}`)].join('\n');

it.each([
  ['accuracy', [4, 0, 12.5], [4, NaN, 12.5]],
  ['horizontalAccuracy', [4, -1, 5], [4, NaN, 5]],
  ['AccuracyMeters', [4, 3, 5], [4, 3, 5]],
  ['ESRIGNSS_H_RMS', [4, 3, 5], [4, 3, 5]],
  ['hAcc (mm)', [4000, 3000, 500], [4, 3, 0.5]],
  ['acc', [4, 3, 5], [4, 3, 5]],
  ['hAcc', [4000, 3000, 500], undefined],
  ['ACC', [1, 1, 0], undefined],
  ['verticalAccuracy', [4, 3, 5], undefined],
  ['speed_accuracy', [4, 3, 5], undefined],
])('reads the accuracy in %s of %j as %j', async (header, cells, metres) => {
  const { track } = await read(table(header, cells));
  expect(track.accuracyM).toEqual(metres && Float64Array.from(metres));
});

it.each(['yaw_rate_radps', 'Yaw-Rate [rad/s]', 'YawRate (deg/s)', 'gyro_z'])('reads %s as recorded', async (header) => {
  const file = textFile(table(`speed_mps,${header}`, ['6,0.1', '7,-0.2', '8,0']));
  expect((await read(file)).track.yawRate).toEqual(Float64Array.of(0.1, -0.2, 0));
  expect((await readOdometer([file], {}, () => undefined)).log.yawRate).toEqual(Float64Array.of(0.1, -0.2, 0));
});

it.each([
  [{}, undefined],
  [{ odometerUnit: 'ticks' }, undefined],
  [{ odometerUnit: 'ft' }, true],
  [{ metresPerTick: 0.2 }, true],
])('marks the odometer’s unit as stated under %j: %s', async (options, stated) => {
  expect((await read(table('odometer', [0, 68, 136]), options)).trips[0].odometerUnitStated).toBe(stated);
});
