import { readLines } from '../../../src/formats/inputs/read-lines';
import { textFile } from '../tracks/reading';

const lines = async (text) =>
  (await readLines([textFile(text)], {}, () => undefined)).features.map(({ properties, parts }) => [
    properties,
    Array.from(parts[0]),
  ]);

it('makes a line for each route and direction, in the order of the sequence', async () => {
  const rows = ['7,0,2,13.2,52.2', '7,1,1,13.3,52.3', '7,0,1,13.1,52.1', '7,1,2,13.4,52.4'];
  expect(await lines(['route,direction,seq,lon,lat', ...rows].join('\n'))).toEqual([
    [{ route: '7', direction: '0' }, [13.1, 52.1, 13.2, 52.2]],
    [{ route: '7', direction: '1' }, [13.3, 52.3, 13.4, 52.4]],
  ]);
});

it('keeps one line, in row order, when the fields do not number lines or vertices', async () => {
  const rows = ['10,2,13.1,52.1', '20,1,13.2,52.2', '30,1,13.3,52.3'];
  expect(await lines(['direction,seq,lon,lat', ...rows].join('\n'))).toEqual([
    [{}, [13.1, 52.1, 13.2, 52.2, 13.3, 52.3]],
  ]);
});

it('takes a track for a line only when no other file holds one', async () => {
  const track = textFile('time,lon,lat\n10:00:00,13.1,52.1\n10:00:05,13.2,52.2', 'track.csv');
  const route = textFile('id,wkt\n7,"LINESTRING (13 52, 14 53)"', 'route.csv');
  const notify = jest.fn();
  expect((await readLines([track, route], {}, notify)).features).toMatchObject([{ properties: { id: '7' } }]);
  expect(notify.mock.calls).toMatchObject([[{ code: 'file-skipped', file: 'track.csv' }]]);
  expect((await readLines([track], {}, notify)).features).toHaveLength(1);
});
