import { OmmgpsError } from '../../../engine/errors';
import type { LineSet, PointSet } from '../../../engine/features';
import { msg } from '../../../engine/message';
import type { Notify } from '../../../engine/notices';
import type { Crs } from '../../crs/crs';
import { isJsonObject } from '../../text/json';
import { densifyCurves } from '../../features/curves';
import { placeLayer } from '../../features/place-layer';
import { lineFeatures, pointFeatures } from '../../features/pick-features';
import {
  asArray,
  coordinate,
  emptyFeature,
  interleave,
  jsonProperties,
  type SourceFeature,
  type SourceLayer,
} from '../../features/source-layer';

type Json = Record<string, unknown>;

const ignore: Notify = () => undefined;

/** The lines of a parsed feature set, such as a query's reply. It may have none. */
export async function linesFromEsriJson(featureSet: unknown, name = 'features', notify = ignore): Promise<LineSet> {
  const layers = await Promise.all(esriLayers(featureSet, name).map((layer) => placeLayer(layer, {}, notify)));
  return { name, features: lineFeatures(layers, name, notify) };
}

/** The points of a parsed feature set. It may have none. A feature without geometry has NaN coordinates. */
export async function pointsFromEsriJson(featureSet: unknown, name = 'features', notify = ignore): Promise<PointSet> {
  const layers = await Promise.all(esriLayers(featureSet, name).map((layer) => placeLayer(layer, {}, notify)));
  return { name, features: pointFeatures(layers, name, notify) };
}

export function isEsriJson(json: unknown): boolean {
  if (Array.isArray(json)) return isEsriFeature(json[0]);
  if (!isJsonObject(json) || json.type === 'FeatureCollection') return false;
  const marks = ['geometryType', 'spatialReference', 'layers', 'featureSet', 'error'];
  return marks.some((key) => key in json) || isEsriFeature(json) || isEsriFeature(asArray(json.features)[0]);
}

function isEsriFeature(json: unknown): boolean {
  if (!isJsonObject(json)) return false;
  const geometry = isJsonObject(json.geometry) ? json.geometry : json;
  return (
    'attributes' in json || 'paths' in geometry || 'curvePaths' in geometry || (geometry !== json && 'x' in geometry)
  );
}

/** A feature set, a feature collection of several, a list of features, or one feature or geometry. */
export function esriLayers(json: unknown, name: string): SourceLayer[] {
  const set: Json = isJsonObject(json) ? json : { features: json };
  if (isJsonObject(set.error)) {
    const problem = msg`This is a service’s error message, not its features: ${JSON.stringify(set.error.message ?? '')}.`;
    throw new OmmgpsError('bad-value', problem, msg`Mend the query, and save its result again.`, { file: name });
  }
  if (Array.isArray(set.layers)) return set.layers.flatMap((layer) => esriLayers(layer, name));
  if (isJsonObject(set.featureSet)) return esriLayers(set.featureSet, name);
  if (!Array.isArray(set.features) && !isEsriFeature(set)) {
    const remedy = msg`Give the layer’s URL, or export it with Features To JSON.`;
    throw new OmmgpsError('unknown-format', msg`The Esri JSON holds no features.`, remedy, { file: name });
  }

  const members = (Array.isArray(set.features) ? set.features : [set]).filter(isJsonObject);
  const geometries = members.map((member) => (isJsonObject(member.geometry) ? member.geometry : member));
  const features = members.map((member, i) => featureOf(member, geometries[i]));
  if (isJsonObject(set.transform)) for (const feature of features) unquantise(feature, set.transform);
  const reference = set.spatialReference ?? geometries.find((geometry) => geometry.spatialReference)?.spatialReference;
  return [{ name, crs: esriCrs(reference), features, ...(set.exceededTransferLimit === true && { isCutOff: true }) }];
}

/** The CRS of a `spatialReference`, or undefined when it names none. */
export function esriCrs(reference: unknown): Crs | undefined {
  if (!isJsonObject(reference)) return undefined;
  const stated = reference.latestWkid ?? reference.wkid ?? reference.wkt ?? reference.wkt2;
  return (typeof stated === 'number' && stated > 0) || typeof stated === 'string' ? stated : undefined;
}

function featureOf(member: Json, geometry: Json): SourceFeature {
  const feature = emptyFeature(jsonProperties(member.attributes));
  feature.lines = [...asArray(geometry.paths), ...asArray(geometry.curvePaths).map(densifyCurves)].map(interleave);
  feature.points =
    'x' in geometry ? [coordinate(geometry.x), coordinate(geometry.y)] : [...interleave(asArray(geometry.points))];
  if (geometry.rings ?? geometry.curveRings) feature.hasPolygon = true;
  return feature;
}

/** A map's own queries come back as whole steps from the vertex before, on a grid that `transform` defines. */
function unquantise(feature: SourceFeature, { scale, translate, originPosition }: Json): void {
  const [scaleX, scaleY] = asArray(scale).map(coordinate);
  const [originX, originY] = asArray(translate).map(coordinate);
  const up = originPosition === 'lowerLeft' ? 1 : -1;
  for (const xy of [...feature.lines, feature.points]) {
    let [column, row] = [0, 0];
    for (let i = 0; i < xy.length; i += 2) {
      column += xy[i];
      row += xy[i + 1];
      xy[i] = originX + column * scaleX;
      xy[i + 1] = originY + up * row * scaleY;
    }
  }
}
