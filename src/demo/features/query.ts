import { fromWgs84 } from '../../formats/crs/crs';
import { esriCrs } from '../../formats/readers/json/esri-json';
import type { Envelope, Feature, FeatureSet, Geometry, SpatialReference } from '../../services/rest-types';
import { referenceParam } from '../../services/spatial-reference';
import type { PlannedFaults } from '../faults';
import { jsonParam, RestError, type RequestParams } from '../rest';
import { askKoop } from './koop';
import { featuresNear } from './near';
import { mapVertices, type ServedLayer } from './served-layer';

const SQL_WORDS = /^(and|or|not|in|is|null|like|between|timestamp|date|upper|lower)$/i;
const PASSED_ON = (
  'geometry geometryType spatialRel returnIdsOnly returnCountOnly returnExtentOnly returnDistinctValues ' +
  'orderByFields outStatistics groupByFieldsForStatistics resultOffset'
).split(' ');

export function referenceIn(params: RequestParams, name: string): SpatialReference | undefined {
  const value = jsonParam<SpatialReference | number>(params, name);
  return typeof value === 'number' ? { wkid: value } : value;
}

function fieldName(layer: ServedLayer, name: string): string {
  const field = layer.field(name.trim());
  if (!field) throw new RestError(400, 'Cannot perform query. Invalid query parameters.', [`Invalid field: ${name}`]);
  return field.name;
}

/** Koop minds the case of a field's name, passes an unknown one, and drops a whole clause that contains 1=1. */
function strictWhere(where: string, layer: ServedLayer): string {
  if (where.includes('`')) throw new RestError(400, "'where' parameter is invalid");
  return where.replace(/'(?:[^']|'')*'|\b1\s*=\s*1\b|\b[a-z_]\w*/gi, (word) => {
    if (word.startsWith("'") || SQL_WORDS.test(word)) return word;
    return word.startsWith('1') ? '1 < 2' : fieldName(layer, word);
  });
}

/** As an index would, this spares Koop the rest of a large layer when a clause only lists the texts of one field. */
function indexLookUp(layer: ServedLayer, where = ''): (feature: Feature) => boolean {
  const [, name = '', list = ''] = /^(\w+) (?:=|IN) \(?('[^']*'(?:,'[^']*')*)\)?$/.exec(where) ?? [];
  const field = layer.field(name);
  if (field?.type !== 'esriFieldTypeString') return () => true;
  const texts = new Set(list.slice(1, -1).split("','"));
  return ({ attributes }) => texts.has(String(attributes[field.name]));
}

async function candidates(layer: ServedLayer, params: RequestParams): Promise<Feature[]> {
  const ids = params.objectIds ? params.objectIds.split(',').map(Number) : [...layer.features.keys()];
  const features = ids.flatMap((id) => layer.features.get(id) ?? []).filter(indexLookUp(layer, params.where));
  const envelope = params.geometry?.startsWith('{') && jsonParam<Envelope>(params, 'geometry');
  if (!envelope) return features;
  const reference = envelope.spatialReference ?? referenceIn(params, 'inSR') ?? layer.spatialReference;
  return featuresNear(features, envelope, esriCrs(reference) ?? 4326);
}

/** Koop filters, sorts and pages. Around it go the rules of ArcGIS that Koop does not keep. */
export async function answerQuery(
  layer: ServedLayer,
  params: RequestParams,
  maxRecordCount: number,
  faults: PlannedFaults,
): Promise<object> {
  const { hasZ = false, hasM = false, advancedQueryCapabilities } = layer.definition;
  if ((params.resultOffset ?? params.resultRecordCount) && advancedQueryCapabilities?.supportsPagination === false) {
    throw new RestError(400, 'Pagination is not supported.');
  }
  const wantsFeatures = !['returnIdsOnly', 'returnCountOnly', 'returnExtentOnly'].some(
    (name) => params[name] === 'true',
  );
  const outSR = referenceIn(params, 'outSR') ?? layer.spatialReference;
  const outFields = params.outFields?.includes('*') ? [] : (params.outFields || layer.idField).split(',');
  const features = await candidates(layer, params);
  const isCut = wantsFeatures || (params.returnIdsOnly === 'true' && faults.strikes('short-id-list', 'query'));

  const koopParams: RequestParams = {
    ...Object.fromEntries(PASSED_ON.flatMap((name) => (params[name] ? [[name, params[name]]] : []))),
    where: strictWhere(params.where ?? '', layer),
    inSR: params.geometry ? (params.inSR ?? referenceParam(layer.spatialReference)) : '',
    outSR: params.returnExtentOnly === 'true' ? referenceParam(outSR) : '',
    outFields: outFields.map((name) => fieldName(layer, name)).join(','),
    resultRecordCount: isCut ? String(Math.min(Number(params.resultRecordCount) || Infinity, maxRecordCount)) : '',
    returnGeometry: 'false',
  };
  const withGeometry = wantsFeatures && params.returnGeometry !== 'false' && !params.outStatistics;
  if (withGeometry && koopParams.outFields) koopParams.outFields += `,${layer.idField}`;
  const reply = askKoop<FeatureSet>('query', koopParams, layer, features);
  if (wantsFeatures && faults.strikes('empty-page', 'query'))
    return { ...reply, features: [], exceededTransferLimit: true };
  if (reply.objectIds?.length === 0) return { ...reply, objectIds: null };
  if (!withGeometry) return reply;

  const project = await fromWgs84(esriCrs(outSR) ?? 4326);
  const [withZ, withM] = [hasZ && params.returnZ === 'true', hasM && params.returnM === 'true'];
  const kept = [true, true, ...(hasZ ? [withZ] : []), ...(hasM ? [withM] : [])];
  const shaped = (stored: Geometry): Geometry => {
    const { x, y, z, m, paths } = mapVertices(stored, project);
    if (paths) return { paths: paths.map((path) => path.map((vertex) => vertex.filter((_, axis) => kept[axis]))) };
    return { x, y, ...(withZ && { z }), ...(withM && { m }) };
  };
  return {
    ...reply,
    geometryType: layer.definition.geometryType,
    spatialReference: outSR,
    hasZ: withZ,
    hasM: withM,
    features: reply.features?.map(({ attributes }) => {
      const stored = layer.features.get(Number(attributes[layer.idField]))?.geometry;
      return { attributes, ...(stored && { geometry: shaped(stored) }) };
    }),
  };
}
