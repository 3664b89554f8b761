import { detectionsFromPoints, readDetections } from '../../../src/formats/inputs/read-detections';
import { failure, textFile } from '../tracks/reading';
import { POINTS, SAMPLES, TIMES } from '../tracks/samples';

const [EARLY, LATE] = TIMES;
const PLACES = 'name,number,lon,lat,installed\nBaker Street,007,13.1,52.5,2020-01-01\nAngel,12,13.2,52.6,2021-01-01\n';

async function detections(...texts) {
  const codes = [];
  const found = await readDetections(
    texts.map((text) => textFile(text)),
    {},
    ({ code }) => codes.push(code),
  );
  return { found, codes };
}

it('reads beacons with their times, in time order', async () => {
  const { found } = await detections(`beacon,trip_id,time,lon,lat\nB2,9,${LATE},13.2,52.6\nB1,,${EARLY},13.1,52.5\n`);
  expect(found).toEqual([
    { id: 'B1', timeMs: Date.parse(EARLY), lonDeg: 13.1, latDeg: 52.5 },
    { id: 'B2', timeMs: Date.parse(LATE), lonDeg: 13.2, latDeg: 52.6, tripId: '9' },
  ]);
});

it('joins detections to locations by the columns that share values, and counts those left over', async () => {
  const { found, codes } = await detections(`time,beacon_id\n${EARLY},7\n${LATE},12\n${LATE},99\n`, PLACES);
  expect(found.map(({ id, lonDeg }) => [id, lonDeg])).toEqual([
    ['7', 13.1],
    ['12', 13.2],
  ]);
  expect(codes).toContain('detections-skipped');
});

it('does not join on row numbers when a column names the beacon', async () => {
  const { found } = await detections(
    `id,beacon,time\n1,B,${EARLY}\n2,A,${LATE}\n`,
    'id,beacon,lon,lat\n1,A,13.1,52.5\n2,B,13.2,52.6\n',
  );
  expect(found.map(({ id, lonDeg }) => [id, lonDeg])).toEqual([
    ['B', 13.2],
    ['A', 13.1],
  ]);
});

it('reads a reference track, and a point layer', async () => {
  expect((await detections(SAMPLES.GPX)).found.map(({ lonDeg, latDeg }) => [lonDeg, latDeg])).toEqual(POINTS);
  const features = [{ lonDeg: 13.1, latDeg: 52.5, properties: { Beacon: 'A', seen: Date.parse(EARLY) } }];
  expect(await detectionsFromPoints({ name: 'beacons', features }, {}, () => undefined)).toEqual([
    { id: 'A', timeMs: Date.parse(EARLY), lonDeg: 13.1, latDeg: 52.5 },
  ]);
});

it('says which half is missing', async () => {
  await expect(detections(PLACES)).rejects.toMatchObject(failure('missing-column', /no detection times/));
  await expect(detections(`time,beacon\n${EARLY},7\n`)).rejects.toMatchObject(
    failure('missing-column', /no locations/),
  );
  await expect(detections(`time,beacon\n${EARLY},X\n`, PLACES)).rejects.toMatchObject(failure('no-overlap'));
});
