import { loadGeoid } from '../../../src/formats/terrain/geoid';
import { base64 } from '../../../src/formats/terrain/native-base64';
import { describeWithGdal, gdalFolder } from '../../gdal';

describeWithGdal('the geoid', () => {
  const gdal = gdalFolder();

  it('agrees with PROJ’s EGM96 grid to a centimetre', async () => {
    const geoid = await loadGeoid();
    const places = [
      [13.37, 52.51],
      [-122.7, 45.5],
      [79.9, 4.6],
      [147, -8.3],
      [-0.1, 51.5],
      [179.9, -17],
    ];
    const lines = gdal.run(
      'gdaltransform -s_srs EPSG:4326+5773 -t_srs EPSG:4979',
      places.map((place) => `${place.join(' ')} 0\n`).join(''),
    );
    const expectedM = lines
      .trim()
      .split('\n')
      .map((line) => Number(line.split(' ')[2]));
    places.forEach(([lon, lat], i) => expect(Math.abs(geoid(lon, lat) - expectedM[i])).toBeLessThan(0.01));
  });
});

it('gives NaN for a place that is not on the Earth', async () => {
  const geoid = await loadGeoid();
  expect([geoid(NaN, 0), geoid(0, NaN), geoid(0, 200)]).toEqual([NaN, NaN, NaN]);
});

it('decodes base64 with and without Node’s Buffer', () => {
  expect([...base64.parse('AP+A')]).toEqual([0, 255, 128]);
  const saved = Buffer;
  globalThis.Buffer = undefined;
  try {
    expect([...base64.parse('AP+A')]).toEqual([0, 255, 128]);
  } finally {
    globalThis.Buffer = saved;
  }
});
