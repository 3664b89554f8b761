import FeatureServer from '@koopjs/featureserver';
import type { Feature } from '../../services/rest-types';
import { RestError, type RequestParams } from '../rest';
import type { ServedLayer } from './served-layer';

const silent = (): void => undefined;
FeatureServer.setLogger({ logger: { silly: silent, debug: silent, info: silent, warn: silent, error: silent } });

const converted = new WeakMap<Feature, object>();

/** Koop gets two dimensions, since it would send Z whether asked to or not. It compares dates as ISO text. */
function geoJsonOf(feature: Feature, layer: ServedLayer): object {
  const known = converted.get(feature);
  if (known) return known;
  const properties = { ...feature.attributes };
  for (const { name, type } of layer.fields) {
    const value = properties[name];
    if (type === 'esriFieldTypeDate' && value !== null) properties[name] = new Date(value).toISOString();
  }
  const { x, y, paths } = feature.geometry ?? {};
  const line = paths && { type: 'MultiLineString', coordinates: paths.map((path) => path.map((at) => at.slice(0, 2))) };
  const geometry = line ?? (x === undefined ? null : { type: 'Point', coordinates: [x, y] });
  const geoJson = { type: 'Feature', properties, geometry };
  converted.set(feature, geoJson);
  return geoJson;
}

/** Lets Koop, an implementation of the REST API that we did not write, answer for these features of a layer. */
export function askKoop<Reply>(
  operation: 'layerInfo' | 'query',
  params: RequestParams,
  layer: ServedLayer,
  features: Feature[],
): Reply {
  const collection = {
    type: 'FeatureCollection',
    features: features.map((feature) => geoJsonOf(feature, layer)),
    metadata: {
      name: layer.definition.name,
      idField: layer.idField,
      geometryType: layer.definition.geometryType === 'esriGeometryPoint' ? 'Point' : 'MultiLineString',
      fields: layer.fields.map(({ name, alias, type, length }) => ({
        name,
        alias,
        length,
        type: type.replace('esriFieldType', ''),
      })),
    },
  };
  let reply: unknown;
  const response = { status: () => response, json: (body: unknown) => void (reply = body) };
  try {
    FeatureServer[operation]({ query: params, body: {} }, response, collection);
  } catch (error) {
    throw new RestError(400, 'Cannot perform query. Invalid query parameters.', [(error as Error).message]);
  }
  return reply as Reply;
}
