import { readRows } from '../../../src/formats/inputs/read-rows';
import { tripsOfTables } from '../../../src/formats/inputs/read-tables';
import { read, textFile } from '../tracks/reading';
import { csvOf, isoOf, motionOf, PLACE, PLAIN, START_MS, trueMotion } from './drive';
import { ONE, THREE, vehicle } from './expect-drive';

it.each([
  [/several vehicles/, csvOf(THREE, PLAIN), {}],
  [
    /times in t are probably misread/,
    csvOf(ONE, { t: (fix) => (fix.timeMs - START_MS) / 1000, ...PLACE }),
    { timeUnit: 'ms' },
  ],
  [/snail/, csvOf(ONE, { t: (fix) => fix.timeMs - START_MS, ...PLACE }), { timeUnit: 's' }],
  [/probably not in km/, csvOf(ONE, { ...PLAIN, odometer_km: (fix) => fix.odometerM }), {}],
])('warns of what no vehicle could have driven: %s', async (cause, text, options) => {
  const warnings = (await read(text, options)).notices.filter(({ code }) => code === 'impossible-speeds');
  expect(warnings).toMatchObject([{ level: 'warning', message: expect.stringMatching(cause) }]);
});

it('reads two rows of a fleet as it read a sample, from plain data', async () => {
  const columns = {
    time: (fix) => isoOf(fix.timeMs - (fix.timeMs % 3.6e6)),
    c: (fix) => fix.timeMs / 1000 - 978_307_200,
    q: vehicle,
    ...PLACE,
    odometer: (fix) => fix.odometerM / 1000,
  };
  const quiet = () => undefined;
  const readPart = async (fixes, settled?) =>
    tripsOfTables([await readRows(textFile(csvOf(fixes, columns)), {}, quiet)], {}, quiet, { settled });
  const { settled } = await readPart(THREE);
  const part = THREE.filter((fix) => fix.vehicle === 'K21').slice(4, 6);
  const { trips } = await readPart(part, JSON.parse(JSON.stringify(settled)));
  expect([trips[0].id, motionOf(trips)]).toEqual(['K21', trueMotion(part)]);
  expect([trips[0].track.odometerM[1], trips[0].odometerUnitStated]).toEqual([
    expect.closeTo(part[1].odometerM, 6),
    undefined,
  ]);
});
