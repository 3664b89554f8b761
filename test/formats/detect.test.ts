import { gzipSync, strToU8, zipSync } from 'fflate';
import { detectFile } from '../../src/formats/inputs/detect';
import { checkReadOptions } from '../../src/formats/read-options';
import { textFile } from './tracks/reading';

const rinex = (start) => `${start.padEnd(60)}RINEX VERSION / TYPE\n`;
const point = (properties) =>
  JSON.stringify({ type: 'Feature', properties, geometry: { type: 'Point', coordinates: [1, 2] } });
const SHAPES = 'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\na,52.5,13.4,1\n';
const STOPS = 'stop_id,stop_name,stop_lat,stop_lon\n1,Angel,52.5,13.4\n';

it.each([
  ['observations', 'RINEX 3.04', rinex('     3.04           OBSERVATION DATA    M')],
  [
    'observations',
    'Hatanaka RINEX 2.11',
    `${'1.0'.padEnd(60)}CRINEX VERS   / TYPE\n\n${rinex('     2.11           O')}`,
  ],
  ['navigation', 'RINEX 2.01', rinex('     2.01           GLONASS NAV DATA')],
  ['unknown', 'RINEX 2.11', rinex('     2.11           METEOROLOGICAL DATA')],
  ['terrain', 'GeoTIFF', 'II*\0\x08\0\0\0'],
  ['terrain', 'ASCII grid', 'NCOLS 2\nNROWS 1\n'],
  ['odometer', 'CSV', 'time,wheel_ticks\n10:00:00,1\n10:00:01,5\n'],
  ['detections', 'CSV', 'beacon,time\nB1,10:00:00\n'],
  ['detections', 'GeoJSON', point({ beacon: 'B1', time: '2024-03-01T10:00:00Z' })],
  ['points', 'GeoJSON', point({ name: 'Angel' })],
  ['points', 'GTFS', STOPS],
  ['points', 'GPX', '<gpx><wpt lat="1" lon="2"/></gpx>'],
  ['lines', 'GTFS', SHAPES],
  ['lines', 'CSV', 'id,WKT\n1,"LINESTRING (1 2, 3 4)"\n'],
  ['lines', 'Esri JSON', '{"features":[{"attributes":{},"geometry":{"paths":[[[1,2],[3,4]]]}}]}'],
  ['lines', 'KML', '<kml><Placemark><LineString></LineString></Placemark></kml>'],
  ['track', 'CSV', 'latitude,longitude\n52.5,13.4\n'],
  ['unknown', 'JSON', '{"version":1,"settings":{"method":"live"}}'],
  ['unknown', 'unknown', ''],
])('%s in %s', async (role, format, text) => {
  expect(await detectFile(textFile(text, 'file'))).toEqual({ role, format });
  expect(await detectFile({ name: 'file', bytes: gzipSync(strToU8(text)) })).toEqual({ role, format });
});

it('takes a GTFS archive for its lines', async () => {
  const bytes = zipSync({ 'stops.txt': strToU8(STOPS), 'shapes.txt': strToU8(SHAPES) });
  expect(await detectFile({ name: 'feed', bytes })).toEqual({ role: 'lines', format: 'GTFS' });
});

it('checks reading options', () => {
  const sound = { columns: { lon: 'x' }, tripFields: ['bus'], tripGapS: 0, crs: 27700, dateOrder: 'dmy' };
  expect(checkReadOptions(sound)).toBe(sound);
  for (const options of [
    { colour: 1 },
    { dateOrder: 'ydm' },
    { columns: { east: 'x' } },
    { tripGapS: -1 },
    { timeZone: 2 },
  ]) {
    expect(() => checkReadOptions(options)).toThrow(expect.objectContaining({ code: 'bad-setting' }));
  }
});
