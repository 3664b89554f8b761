import { OmmgpsError } from '../../../src/engine/errors';
import { fromWgs84, toWgs84 } from '../../../src/formats/crs/crs';
import { memoryRaster } from '../../../src/formats/terrain/raster';
import { terrainFromRasters } from '../../../src/formats/terrain/raster-terrain';
import { expectOnlyOurErrors } from '../damage';
import { textFile } from '../features/samples';
import { asciiGrid, openTerrain, WORLD } from './grids';

const FRAME = { west: 10, north: 51, size: 0.25, columns: 4, rows: 4 };
const GRID = asciiGrid(FRAME, (column, row) => (column === 3 && row === 3 ? 7777 : 100.5 + 10 * column + row));
const open = (text, options?, area?) => openTerrain([textFile('grid.txt', text)], options, area);

it.each([
  ['as written', GRID],
  ['with a byte-order mark, capitals and CRLF', `\ufeff${GRID.toUpperCase().replaceAll('\n', '\r\n')}`],
  ['with decimal commas', GRID.replaceAll('.', ',')],
  ['tied by its centre', GRID.replace('xllcorner 10', 'xllcenter 10.125').replace('yllcorner 50', 'yllcenter 50.125')],
  ['with dx and dy', GRID.replace('cellsize 0.25', 'dx 0.25\ndy 0.25')],
])('reads a grid %s', async (_, text) => {
  const { heightAt } = await open(text);
  expect(heightAt(10.125, 50.875)).toBeCloseTo(100.5, 6);
  expect(heightAt(10.5, 50.75)).toBeCloseTo(116, 6);
  // The outer half of an edge pixel, a hole, and just outside.
  expect([heightAt(10.001, 50.999), heightAt(10.9, 50.1), heightAt(9.999, 50.5)]).toEqual([
    expect.closeTo(100.5, 6),
    NaN,
    NaN,
  ]);
});

it('takes an undeclared no-data code for a hole', async () => {
  expect((await open(GRID.replace('100.5', '-9999'))).heightAt(10.125, 50.875)).toBeNaN();
});

it('says that it assumes metres, and converts feet when told', async () => {
  expect((await open(GRID)).notices).toEqual(['terrain-unit']);
  const { heightAt, notices } = await open(GRID, { terrainUnit: 'ft' });
  expect([heightAt(10.125, 50.875), notices]).toEqual([expect.closeTo(100.5 * 0.3048, 4), []]);
});

it('warns when the terrain is somewhere else', async () => {
  const { terrain, notices } = await open(GRID, {}, [{ westDeg: 0, southDeg: 0, eastDeg: 1, northDeg: 1 }]);
  expect([terrain.grids, notices.at(-1)]).toEqual([[], 'terrain-elsewhere']);
});

it('reads a grid that counts longitude to 360', async () => {
  const { heightAt } = await open(GRID.replace('xllcorner 10', 'xllcorner 237'));
  expect(heightAt(-122.5, 50.75)).toBeCloseTo(116, 6);
});

describe('projected grids', () => {
  const frame = { west: 500000, north: 5000040, size: 10, columns: 4, rows: 4 };
  const plane = (column, row) => 100 + 10 * column + row;
  const file = textFile('a.asc', asciiGrid(frame, plane));

  it('need a CRS', () => expect(openTerrain([file])).rejects.toThrow(/not degrees.*--crs/));

  it('take it from the older form of .prj', async () => {
    const prj = textFile(
      'A.PRJ',
      'Projection    UTM\nZone          10\nDatum         NAD83\nUnits         METERS\nZunits        FEET\nParameters\n',
    );
    const { heightAt } = await openTerrain([file, prj]);
    expect(heightAt(...(await toWgs84(26910))(500015, 5000035))).toBeCloseTo(110 * 0.3048, 2);
  });

  it('join without a seam', async () => {
    const east = textFile(
      'b.asc',
      asciiGrid({ ...frame, west: 500040 }, (column, row) => plane(column + 4, row)),
    );
    const [{ heightAt }, place] = [await openTerrain([file, east], { crs: 32632 }), await toWgs84(32632)];
    for (const x of [37, 40, 43]) expect(heightAt(...place(500000 + x, 5000035))).toBeCloseTo(95 + x, 2);
  });

  it('give way to a finer one', async () => {
    const fine = textFile(
      'b.asc',
      asciiGrid({ ...frame, size: 5 }, () => 1),
    );
    const [{ heightAt }, place] = [await openTerrain([file, fine], { crs: 32632 }), await toWgs84(32632)];
    expect([heightAt(...place(500015, 5000035)), heightAt(...place(500035, 5000035))]).toEqual([
      expect.closeTo(1, 2),
      expect.closeTo(130, 2),
    ]);
  });

  it('reach across the antimeridian', async () => {
    const [x, y] = (await fromWgs84(32760))(180, -17);
    const { heightAt } = await open(asciiGrid({ ...frame, west: x - 20, north: y + 20 }, plane), { crs: 32760 });
    expect(heightAt(-179.99995, -17) - heightAt(179.99995, -17)).toBeCloseTo(10.6, 0);
  });
});

describe('a very large raster', () => {
  const huge = {
    name: 'country.tif',
    crs: 32632,
    columns: 400_000,
    rows: 400_000,
    transform: [300000, 1, 0, 5400000, 0, -1],
  };

  it('is asked only for the blocks under the area', async () => {
    const read = jest.fn();
    const area = [{ westDeg: 9, southDeg: 47, eastDeg: 9.001, northDeg: 47.001 }];
    await terrainFromRasters([{ ...huge, read }], area, {}, () => undefined);
    expect(read.mock.calls[0][0].length).toBeLessThanOrEqual(4);
  });

  it('is refused as a whole', async () => {
    await expect(terrainFromRasters([memoryRaster(huge, [])], WORLD, {}, () => undefined)).rejects.toMatchObject({
      code: 'too-large',
    });
  });
});

it.each([
  ['cut short', GRID.slice(0, -12), /14 values.*16/],
  ['with a word among its values', GRID.replace('111.5', 'oops'), /line 8.*oops/],
  ['without a cell size', GRID.replace(/cellsize.*\n/, ''), /cellsize/],
  ['of a billion rows', GRID.replace('nrows 4', 'nrows 1e9'), /limit/],
  ['that is no grid', 'x,y,z\n1,2,3\n', /neither a GeoTIFF/],
  ['that is empty', '', /empty/],
])('refuses a file %s', async (_, text, message) => {
  await expect(open(text)).rejects.toThrow(message);
  await expect(open(text)).rejects.toBeInstanceOf(OmmgpsError);
});

it('gives only our own errors when damaged', () =>
  expectOnlyOurErrors(textFile('a', GRID).bytes, (bytes) => openTerrain([{ name: 'a', bytes }])));
