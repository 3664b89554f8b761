import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import type { Crs } from '../../crs/crs';
import { addGeometry } from '../../features/geojson-geometry';
import { isJsonObject } from '../../text/json';
import { emptyFeature, jsonProperties, type SourceFeature, type SourceLayer } from '../../features/source-layer';

/** A collection, a feature, a bare geometry, or a list of any of them. */
export function geoJsonLayer(json: unknown, name: string): SourceLayer {
  const members = Array.isArray(json) ? json : [json];
  const crs = legacyCrs(members[0]);
  // ArcGIS Server says so at the top of a page of GeoJSON, and ArcGIS Online among its properties.
  const [last] = members.slice(-1);
  const isCutOff = [last, isJsonObject(last) && last.properties].some(
    (part) => isJsonObject(part) && part.exceededTransferLimit === true,
  );
  return {
    name,
    ...(crs && { crs }),
    ...(isCutOff && { isCutOff }),
    features: members.flatMap((member) => featuresOf(member, name)),
  };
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
        ? msg`TopoJSON is not read.`
        : msg`The JSON holds something other than features.`;
    throw new OmmgpsError('unknown-format', problem, msg`Export the layer as GeoJSON or Esri JSON.`, { file });
  }
  const feature = emptyFeature(jsonProperties(json.properties));
  if ((typeof json.id === 'string' || typeof json.id === 'number') && !('id' in feature.properties)) {
    feature.properties.id = json.id;
  }
  addGeometry(feature, 'geometry' in json ? json.geometry : json);
  return [feature];
}

/** RFC 7946 dropped the `crs` member, but QGIS, ArcGIS and GeoServer all still write it. */
function legacyCrs(json: unknown): Crs | undefined {
  const crs = isJsonObject(json) ? json.crs : undefined;
  if (typeof crs === 'string') return crs;
  if (!isJsonObject(crs) || !isJsonObject(crs.properties)) return undefined;
  const stated = crs.properties.name ?? crs.properties.code ?? crs.properties.href;
  return typeof stated === 'string' || typeof stated === 'number' ? stated : undefined;
}
