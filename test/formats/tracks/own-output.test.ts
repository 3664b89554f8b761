import { matchTrip } from '../../../src/engine/match';
import { buildLayers } from '../../reports/build-layers';
import { writeLayer } from '../../../src/formats/write/write-layer';
import { read, rounded } from './reading';

const rows = Array.from(
  { length: 12 },
  (_, i) => `${i < 6 ? 'out' : 'back'},2024-03-01T10:00:${10 + i}.250Z,${13.4 + i / 1e4},52.5,${7 * i},"a, <b>"`,
);
const essentials = (trips) =>
  trips.map(({ id, track }) => [
    id,
    [...track.timeMs],
    rounded(track.lonDeg),
    rounded(track.latDeg),
    [...track.odometerM],
  ]);

it.each(['csv', 'geojson', 'esrijson', 'gpx'])('reads our own %s back as the same trips', async (format) => {
  const { trips } = await read(['trip,time,lon,lat,odometer_m,note', ...rows].join('\n'));
  const matched = trips.map((trip) => ({ trip, result: matchTrip(trip, {}, { method: 'raw' }) }));
  const { positions } = buildLayers(matched, { layers: ['positions'] });
  const again = await read([...writeLayer(positions, format)].join(''));
  expect(essentials(again.trips)).toEqual(essentials(trips));
  const { names, columns } = again.trips[0].attributes;
  expect(columns[names.indexOf('note')][0]).toBe('a, <b>');
});
