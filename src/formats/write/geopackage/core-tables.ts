import type { LayerSpec } from '../../../reports/layer';
import type { Database } from './database';
import { WGS84_ID, type GeoPackageEnvelope } from './geometry';

// The tables and their columns are those that OGC 12-128r18, GeoPackage 1.3, requires.

export interface WrittenLayer {
  spec: LayerSpec;
  geometryColumn: string;
  rowCount: number;
  envelope: GeoPackageEnvelope;
  hasIndex: boolean;
}

const SYSTEMS = `CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
  organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT)`;
const CONTENTS = `CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,
  identifier TEXT UNIQUE, description TEXT DEFAULT '',
  last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER,
  CONSTRAINT fk_gc_r_srs_id FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id))`;
const GEOMETRY_COLUMNS = `CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL, column_name TEXT NOT NULL,
  geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL, z TINYINT NOT NULL, m TINYINT NOT NULL,
  CONSTRAINT pk_geom_cols PRIMARY KEY (table_name, column_name), CONSTRAINT uk_gc_table_name UNIQUE (table_name),
  CONSTRAINT fk_gc_tn FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name),
  CONSTRAINT fk_gc_srs FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys (srs_id))`;
const EXTENSIONS = `CREATE TABLE gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL,
  definition TEXT NOT NULL, scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))`;
const RTREE = ['gpkg_rtree_index', 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only'];
const WGS84_WKT =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],AUTHORITY["EPSG","6326"]],' +
  'PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],AUTHORITY["EPSG","4326"]]';

export function geometryTypeOf({ geometry }: LayerSpec): string {
  return geometry === 'point' ? 'POINT' : 'MULTILINESTRING';
}

export function addCoreTables(database: Database, layers: WrittenLayer[]): void {
  const systems = [
    ['Undefined Cartesian SRS', null, 'NONE', -1, 'undefined', null],
    ['Undefined geographic SRS', null, 'NONE', 0, 'undefined', null],
    ['WGS 84', null, 'EPSG', WGS84_ID, WGS84_WKT, null],
  ];
  database.addTable('gpkg_spatial_ref_sys', SYSTEMS, systems, [], [-1, 0, WGS84_ID]);

  const now = new Date().toISOString();
  const contents = layers.map(({ spec, envelope: [west, east, south, north] }) => {
    const extent = [west, south, east, north].map((edge) => (Number.isFinite(edge) ? edge : null));
    return [spec.id, 'features', spec.id, spec.title, now, ...extent, WGS84_ID];
  });
  database.addTable('gpkg_contents', CONTENTS, contents, [[0], [2]]);

  const columns = layers.map(({ spec, geometryColumn }) => [
    spec.id,
    geometryColumn,
    geometryTypeOf(spec),
    WGS84_ID,
    0,
    spec.hasM ? 1 : 0,
  ]);
  database.addTable('gpkg_geometry_columns', GEOMETRY_COLUMNS, columns, [[0, 1], [0]]);

  const indexes = layers
    .filter(({ hasIndex }) => hasIndex)
    .map(({ spec, geometryColumn }) => [spec.id, geometryColumn, ...RTREE]);
  database.addTable('gpkg_extensions', EXTENSIONS, indexes, [[0, 1, 2]]);

  const lastIds = layers.map(({ spec, rowCount }) => [spec.id, rowCount]);
  database.addTable('sqlite_sequence', 'CREATE TABLE sqlite_sequence(name,seq)', lastIds);
}
