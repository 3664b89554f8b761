import { DEFAULT_CONFIG, migrateConfig } from '../../src/panel/config';
import { initialDraft, mainFiles, originOf, withFiles, withRole } from '../../src/panel/draft';

const file = (name, role) => ({ file: new File([], name), role });
const roles = ({ files }) => files.map((one) => `${one.file.name} ${one.role}`);
const empty = initialDraft(DEFAULT_CONFIG);
const layer = (id, more = {}) => ({
  id,
  title: id,
  holds: 'lines',
  fields: [],
  url: `https://gis.example/rest/services/${id}/FeatureServer/0`,
  ...more,
});

describe('a saved configuration', () => {
  it('is filled in, and is a copy', () => {
    const saved = Object.freeze({ settings: Object.freeze({ laneOffsetM: 5 }) });
    expect(migrateConfig(saved)).toEqual({ ...DEFAULT_CONFIG, settings: { laneOffsetM: 5 } });
    expect(Object.isFrozen(migrateConfig(saved).settings)).toBe(false);
    expect(migrateConfig(undefined)).toEqual(DEFAULT_CONFIG);
  });

  it('is refused when it comes from a later version', () => {
    expect(() => migrateConfig({ version: 2 })).toThrow(/version 2.*Install/);
  });
});

describe('dropped files', () => {
  it('replace earlier ones of their name', () => {
    const draft = withFiles(withFiles(empty, [file('a.csv', 'unknown'), file('b.csv', 'track')]), [
      file('a.csv', 'track'),
    ]);
    expect(roles(draft)).toEqual(['b.csv track', 'a.csv track']);
  });

  it('keep a shapefile together, however its parts arrive', () => {
    const draft = withFiles(withFiles(empty, [file('Streets.DBF', 'unknown')]), [file('streets.shp', 'roads')]);
    const [main, ...others] = mainFiles(draft, 'roads');
    expect(others).toEqual([]);
    expect(roles(withRole(draft, main, 'route'))).toEqual(['Streets.DBF route', 'streets.shp route']);
    expect(withRole(draft, main).files).toEqual([]);
  });
});

describe('where an input comes from', () => {
  const [streets, rivers] = [layer('streets'), layer('rivers')];
  const config = { ...DEFAULT_CONFIG, inputs: { roads: { url: `${streets.url.replace('https', 'http')}/` } } };

  it('is the author’s layer, on the map if it is there, until files are dropped', () => {
    expect(originOf('lines', empty, config, [rivers, streets])).toEqual({ kind: 'layer', entry: streets });
    expect(originOf('lines', empty, config, [rivers])).toMatchObject({ kind: 'address' });
    expect(originOf('lines', withFiles(empty, [file('r.geojson', 'route')]), config, [streets])).toEqual({
      kind: 'files',
    });
  });

  it('is guessed only when the map leaves no doubt', () => {
    expect(originOf('lines', empty, DEFAULT_CONFIG, [streets])).toEqual({ kind: 'layer', entry: streets });
    expect(originOf('lines', empty, DEFAULT_CONFIG, [streets, rivers])).toEqual({ kind: 'none' });
  });

  it('is never another guess when the chosen layer leaves the map', () => {
    const draft = { ...empty, origins: { lines: { kind: 'layer', entry: streets } } };
    expect(originOf('lines', draft, DEFAULT_CONFIG, [rivers])).toEqual({ kind: 'none' });
  });

  it('is the ground for pseudoranges alone', () => {
    const entries = [layer('lidar', { holds: 'terrain', elevation: {} })];
    expect(originOf('terrain', withFiles(empty, [file('a.obs', 'observations')]), DEFAULT_CONFIG, entries)).toEqual({
      kind: 'ground',
    });
    expect(originOf('terrain', withFiles(empty, [file('a.csv', 'track')]), DEFAULT_CONFIG, entries)).toEqual({
      kind: 'none',
    });
  });
});
