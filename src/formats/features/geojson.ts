import { OmmgpsError } from '../../engine/errors';
import type { Crs } from '../crs/crs';
import { isJsonObject } from '../text/json';
import {
  asArray,
  emptyFeature,
  interleave,
  jsonProperties,
  type SourceFeature,
  type SourceLayer,
} from './source-layer';

/** A collection, a feature, a bare geometry, or a list of any of them. */
export function geoJsonLayer(json: unknown, name: string): SourceLayer {
  const members = Array.isArray(json) ? json : [json];
  const crs = legacyCrs(members[0]);
  return { name, ...(crs && { crs }), features: members.flatMap((member) => featuresOf(member, name)) };
}

function featuresOf(json: unknown, file: string): SourceFeature[] {
  if (isJsonObject(json) && Array.isArray(json.features))
    return json.features.flatMap((member) => featuresOf(member, file));
  if (
    !isJsonObject(json) ||
    !('geometry' in json || 'coordinates' in json || 'geometries' in json || json.type === 'Feature')
  ) {
    const problem =
      isJsonObject(json) && json.type === 'Topology'
        ? 'TopoJSON is not read.'
        : 'The JSON holds something other than features.';
    throw new OmmgpsError('unknown-format', problem, 'Export the layer as GeoJSON or Esri JSON.', { file });
  }
  const feature = emptyFeature(jsonProperties(json.properties));
  if ((typeof json.id === 'string' || typeof json.id === 'number') && !('id' in feature.properties)) {
    feature.properties.id = json.id;
  }
  addGeometry(feature, 'geometry' in json ? json.geometry : json);
  return [feature];
}

export function addGeometry(feature: SourceFeature, geometry: unknown): void {
  if (!isJsonObject(geometry) || typeof geometry.type !== 'string') return;
  const coordinates = asArray(geometry.coordinates);
  switch (geometry.type.toLowerCase()) {
    case 'point':
      if (coordinates.length > 0) feature.points.push(...interleave([coordinates]));
      break;
    case 'multipoint':
      for (const value of interleave(coordinates)) feature.points.push(value);
      break;
    case 'linestring':
      feature.lines.push(interleave(coordinates));
      break;
    case 'multilinestring':
      for (const part of coordinates) feature.lines.push(interleave(part));
      break;
    case 'polygon':
    case 'multipolygon':
      feature.hasPolygon = true;
      break;
    case 'geometrycollection':
      for (const member of asArray(geometry.geometries)) addGeometry(feature, member);
  }
}

/** RFC 7946 dropped the `crs` member, but QGIS, ArcGIS and GeoServer all still write it. */
function legacyCrs(json: unknown): Crs | undefined {
  const crs = isJsonObject(json) ? json.crs : undefined;
  if (typeof crs === 'string') return crs;
  if (!isJsonObject(crs) || !isJsonObject(crs.properties)) return undefined;
  const stated = crs.properties.name ?? crs.properties.code ?? crs.properties.href;
  return typeof stated === 'string' || typeof stated === 'number' ? stated : undefined;
}
