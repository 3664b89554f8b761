import type { FileMetaData, SchemaTree } from 'hyparquet';
import type { Crs } from '../../crs/crs';
import { asArray, coordinate, emptyFeature, type SourceFeature } from '../../features/source-layer';
import { addWkb } from '../../features/wkb';
import { isJsonObject } from '../../text/json';

// See the GeoParquet specification, version 1.1, and Geospatial.md in Apache's parquet-format.

export interface GeometryColumn {
  name: string;
  /** `WKB`, or one of GeoArrow's, such as `point` or `multilinestring`. */
  encoding: string;
  crs?: Crs;
}

const GEOMETRY_NAME = /geom|geog|shape|wkb|location|position|point/i;

/** By its code where it has one, since the tables know more about datums than PROJJSON tells. */
function crsOfProjJson(json: unknown): Crs | undefined {
  if (!isJsonObject(json)) return typeof json === 'string' ? json : undefined;
  const id = json.id ?? asArray(json.ids)[0];
  const hasCode = isJsonObject(id) && /^(EPSG|ESRI|OGC)$/.test(String(id.authority));
  return hasCode ? `${String(id.authority)}:${String(id.code)}` : JSON.stringify(json);
}

/** The geometry columns that the file declares, its main one first. */
export function declaredGeometries(metadata: FileMetaData, columns: SchemaTree[]): GeometryColumn[] {
  const valueOf = (name: string): unknown =>
    JSON.parse(metadata.key_value_metadata?.find(({ key }) => key === name)?.value ?? 'null');
  const crsOfType = (stated = 'OGC:CRS84'): Crs | undefined => {
    if (stated.startsWith('projjson:')) return crsOfProjJson(valueOf(stated.slice(9)));
    return stated.startsWith('{') ? crsOfProjJson(JSON.parse(stated)) : stated.replace(/^srid:/, '');
  };
  const geo = valueOf('geo');
  const { columns: described, primary_column: main } = isJsonObject(geo) ? geo : ({} as Record<string, unknown>);
  return columns
    .flatMap(({ element: { name, logical_type: type } }): GeometryColumn[] => {
      const column = isJsonObject(described) ? described[name] : undefined;
      // A missing `crs` means WGS 84, and null means unknown.
      if (isJsonObject(column))
        return [{ name, encoding: String(column.encoding), crs: 'crs' in column ? crsOfProjJson(column.crs) : 4326 }];
      const isSpatial = type?.type === 'GEOMETRY' || type?.type === 'GEOGRAPHY';
      return isSpatial ? [{ name, encoding: 'WKB', crs: crsOfType(type.crs) }] : [];
    })
    .sort((a, b) => Number(b.name === main) - Number(a.name === main));
}

/** Spark, Athena and pandas write WKB as plain bytes, and say nothing of it. */
export function holdsWkb(name: string, values: unknown[]): boolean {
  const first = values.find((value) => value != null);
  if (!(first instanceof Uint8Array) || first[0] > 1 || (first.length < 21 && !GEOMETRY_NAME.test(name))) return false;
  try {
    addWkb(emptyFeature({}), first);
    return true;
  } catch {
    return false;
  }
}

function coordinatesOf(vertices: unknown[]): number[] {
  return vertices.filter(isJsonObject).flatMap(({ x, y }) => [coordinate(x), coordinate(y)]);
}

/** Gives the code of any CRS that the value itself states. */
export function addValue(feature: SourceFeature, value: unknown, encoding: string): number | undefined {
  if (value instanceof Uint8Array) return value.length > 0 ? addWkb(feature, value) : undefined;
  if (value == null) return undefined;
  const line = (vertices: unknown): Float64Array => Float64Array.from(coordinatesOf(asArray(vertices)));
  if (encoding === 'point' || encoding === 'multipoint') feature.points = coordinatesOf([value].flat());
  else if (encoding === 'linestring') feature.lines = [line(value)];
  else if (encoding === 'multilinestring') feature.lines = asArray(value).map(line);
  else feature.hasPolygon = true;
  return undefined;
}
