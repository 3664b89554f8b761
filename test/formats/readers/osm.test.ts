import { gzipSync } from 'fflate';
import { detectFile } from '../../../src/formats/inputs/detect';
import { readLines } from '../../../src/formats/inputs/read-lines';
import { describeWithGdal, gdalFolder } from '../../gdal';
import { dataFile, dataPath, describeWithData } from '../../shared-data';
import { expectOnlyOurErrorsInLittleMemory } from '../damage';
import { failure, textFile } from '../tracks/reading';
import { sampleFile } from './files/files';

const quiet = () => undefined;
const PBF_FILES = ['sorted.osm.pbf', 'plain.osm.pbf', 'inline.osm.pbf'];
const roadsOf = async (file, area?) => (await readLines([file], {}, quiet, async () => area)).features;
const idsOf = (roads) => roads.map(({ properties }) => properties.osm_id);
const box = (westDeg, southDeg, eastDeg, northDeg) => ({ westDeg, southDeg, eastDeg, northDeg });

it('keeps the ways that a vehicle can drive, with their tags', async () => {
  const roads = await roadsOf(sampleFile('streets.osm'));
  expect(roads.map(({ properties }) => properties)).toMatchObject([
    { osm_id: 10, name: 'Avenida Ñuñoa', highway: 'primary', oneway: '-1', bridge: 'yes', layer: '1', maxspeed: '50' },
    { osm_id: 11, junction: 'roundabout', oneway: 'yes', name: null },
    { osm_id: 13, highway: 'pedestrian', oneway: null },
    { osm_id: 15, tunnel: 'yes', layer: '-1' },
    { osm_id: 17, highway: 'motorway', oneway: 'yes' },
  ]);
  expect([...roads[0].parts[0]]).toEqual([-70.6, -33.9, -70.5990001, -33.9, -70.598, -33.9]);
  // Cut at the node that the file lacks.
  expect(roads[3].parts.map(({ length }) => length)).toEqual([4, 4]);
});

it.each(PBF_FILES)('reads %s, which osmium wrote, as it reads the XML', async (name) => {
  expect(await roadsOf(sampleFile(name, 'extract'))).toEqual(await roadsOf(sampleFile('streets.osm')));
  const packed = { name: 'a.gz', bytes: gzipSync(sampleFile(name).bytes) };
  expect(await detectFile(packed)).toEqual({ role: 'lines', format: 'OpenStreetMap' });
});

it('reads what Overpass and JOSM write', async () => {
  const xml = `<osm><way id="-1"><nd ref="-1" lat="1" lon="2"/><nd ref="-2"/><tag k="highway" v="road"/></way>
    <way id="-2" action="delete"><nd ref="-1"/><nd ref="-2"/><tag k="highway" v="road"/></way>
    <node id="-2" lat="3" lon="4"/></osm>`;
  expect((await roadsOf(textFile(xml, 'a.osm'))).map(({ parts }) => [...parts[0]])).toEqual([[2, 1, 4, 3]]);
});

it('keeps only the roads near the track, even one with no node there', async () => {
  const file = sampleFile('sorted.osm.pbf');
  expect(idsOf(await roadsOf(file, [box(-70.596, -34.501, -70.594, -34.499)]))).toEqual([17]);
  await expect(roadsOf(file, [box(1, 1, 2, 2)])).rejects.toMatchObject(failure('no-overlap', /near the track/));
});

it('notices a cut and a changed byte', async () => {
  const { bytes } = sampleFile('sorted.osm.pbf');
  const changed = bytes.map((byte, at) => (at === bytes.length - 1 ? byte ^ 1 : byte));
  for (const damaged of [bytes.slice(0, -9), changed])
    await expect(roadsOf({ name: 'a.pbf', bytes: damaged })).rejects.toMatchObject(
      failure('bad-value', /damaged or cut/),
    );
});

it.each(PBF_FILES)('gives roads or our own error for a damaged %s', (name) =>
  expectOnlyOurErrorsInLittleMemory(sampleFile(name).bytes, (bytes) => roadsOf({ name, bytes })),
);

describeWithData('a real extract', () =>
  describeWithGdal('beside GDAL', () => {
    const gdal = gdalFolder();
    it('has the same names and vertices', async () => {
      const path = 'cases/reading/format-osm-pbf/input.pbf';
      const json = gdal.run(['ogr2ogr', '-f', 'GeoJSON', '/vsistdout/', dataPath(path), 'lines']);
      const theirs = new Map(JSON.parse(json).features.map((line) => [Number(line.properties.osm_id), line]));
      const notify = jest.fn();
      const { features } = await readLines([dataFile(path)], {}, notify);
      expect(notify.mock.calls[0][0].message).toMatch(/^Of 343 ways/);
      expect(features.length).toBeGreaterThan(200);
      for (const { properties, parts } of features) {
        const line = theirs.get(properties.osm_id);
        expect([properties.name, properties.highway]).toEqual([line.properties.name ?? null, line.properties.highway]);
        if (parts.length > 1) continue;
        // GDAL joins a way across its missing nodes, so it can have a lone vertex more at an end.
        expect(line.geometry.coordinates.flat().join()).toContain(parts[0].join());
      }
    });
  }),
);
