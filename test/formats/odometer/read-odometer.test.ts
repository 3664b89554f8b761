import { explainClockGap } from '../../../src/formats/odometer/clock-gap';
import { readOdometer } from '../../../src/formats/inputs/read-odometer';
import { failure, rounded, textFile } from '../tracks/reading';

const START_S = 1_709_287_200;
const log = (header, values, seconds = values.map((_, i) => i)) =>
  `${header}\n${values.map((value, i) => `${START_S + seconds[i]},${value}\n`).join('')}`;

async function metres(texts, options = {}) {
  const files = [texts].flat().map((text, i) => textFile(text, `${i}.csv`));
  return rounded((await readOdometer(files, options, () => undefined)).log.distanceM, 3);
}

it.each([
  ['odometer_m', [5, 15, 25], [5, 15, 25]],
  ['Distance [km]', [1, 1.01, 1.02], [1000, 1010, 1020]],
  ['miles', [0, 1, 2], [0, 1609.344, 3218.688]],
  ['total_cm', [0, 150, 300], [0, 1.5, 3]],
  ['reading', ['1 km', '2 km', '3 km'], [1000, 2000, 3000]],
  ['ticks', [65_500, 65_520, 65_535, 14, 30], [65_500, 65_520, 65_535, 65_550, 65_566]],
  ['ticks', [9, 11, 10, 12, 0], [0, 11, 21, 33, 33]],
  ['delta_m', [1, 2, 3], [0, 2, 5]],
  ['Velocity [meter/second]', [0, 2, 4], [0, 1, 4]],
  ['Geschwindigkeit (km/h)', [36, 36, '', 36], [0, 10, NaN, 30]],
  ['speed_knots', [3600, 3600], [0, 1852]],
  ['speed', [2, -2, -2, 2], [0, 0, 0, 0]],
  ['speed_kmh,odometer_m', ['36,5', '36,15'], [5, 15]],
])('reads %s %j', async (header, values, expected) => {
  expect(await metres(log(`time,${header}`, values))).toEqual(expected);
});

it('obeys the user', async () => {
  expect(
    await metres(log('time,a,b', ['0,1', '0,2']), {
      columns: { odometer: 'b' },
      odometerKind: 'increments',
      metresPerTick: 0.5,
    }),
  ).toEqual([0, 1]);
  expect(await metres(log('time,speed', [36, 36]), { odometerUnit: 'km/h' })).toEqual([0, 10]);
});

it('reads a GPS week whose thousands are grouped', async () => {
  const { log } = await readOdometer(
    [textFile('week;tow;speed\n1.902;569.441,5;1,5\n1.902;569.442,5;1,5\n')],
    {},
    () => undefined,
  );
  expect([log.timeMs[0], log.distanceM[1]]).toEqual([Date.parse('2016-06-25T14:10:24.500Z'), 1.5]);
});

it('reads two columns without a header', async () => {
  expect(await metres('0 100\n1 110\n2 120\n')).toEqual([100, 110, 120]);
});

it('starts again lower after a gap, so that no distance is invented or lost unseen', async () => {
  expect(await metres(log('time,speed_mps', [10, 10, 10, 10, 10], [0, 1, 2, 60, 61]))).toEqual([0, 10, 20, 0, 10]);
  expect(await metres(log('time,speed_mps', [0, 0, 0, 0, 2], [0, 1, 2, 60, 61]))).toEqual([0, 0, 0, -1, 0]);
  const seconds = [...Array(40).keys(), 41];
  expect(
    (
      await metres(
        log(
          'time,delta_m',
          seconds.map(() => 10),
          seconds,
        ),
      )
    ).slice(-2),
  ).toEqual([390, 0]);
});

it('sorts rows and files, and adds up across files', async () => {
  expect(await metres([log('time,speed_mps', [1, 1], [3, 2]), log('time,speed_mps', [1, 1])])).toEqual([0, 1, 2, 3]);
});

it.each([
  ['ambiguous', /overlaps/, [log('time,bus,odometer', ['a,1', 'a,2']), log('time,bus,odometer', ['a,1', 'a,2'])]],
  ['missing-column', /distance or speed/, log('time,a,b', ['1,2', '3,4'])],
  ['missing-column', /times/, 'odometer_m\n1\n2\n'],
  ['empty-input', /fewer than two/, log('time,odometer', [1])],
])('refuses with %s %s', async (code, message, texts) => {
  await expect(metres(texts)).rejects.toMatchObject(failure(code, message));
});

it.each([
  [-7, 0.25, [/7 h apart.*-07:00 for the track.*\+07:00 for the log/]],
  [5.55, 0.25, [/\+05:30 for the track/]],
  [-1024 * 7 * 24, 0.25, [/1,024 weeks.*to 2024-03-01/]],
  [-7, 2, []],
  [0.1, 0.25, []],
])('explains a track that is %s h from its log and lasts %s h', (apartH, lengthH, messages) => {
  const at = (hours) => Date.UTC(2024, 2, 1, 10) + 3_600_000 * hours;
  const notify = jest.fn();
  explainClockGap(Float64Array.of(at(0), at(0.25)), at(apartH), at(apartH + lengthH), notify);
  expect(notify.mock.calls.map(([{ message }]) => message)).toEqual(
    messages.map((each) => expect.stringMatching(each)),
  );
});
