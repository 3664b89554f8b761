import type { Cell } from '../../../engine/features';
import { esriLayers, isEsriJson } from './esri-json';
import { geoJsonLayer } from './geojson';
import { placeLayer } from '../../features/place-layer';
import { asArray, type SourceLayer } from '../../features/source-layer';
import { isJsonObject, parseJsonOrLines } from '../../text/json';
import { epochUnit } from '../../time/numeric';
import { recordRows } from './records';
import { layerRows, VERTEX_TIMES } from '../../features/layer-rows';
import { decodeText } from '../../text/decode';
import { prjOf } from '../../text/sidecars';
import type { Reader, ReaderInput } from '../reader';

function geoFormat(json: unknown): 'GeoJSON' | 'Esri JSON' | undefined {
  const first: unknown = Array.isArray(json) ? json[0] : json;
  if (!isJsonObject(first)) return undefined;
  if (/^(Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon))$/.test(String(first.type)))
    return 'GeoJSON';
  // Fleet servers' records have `attributes` and `error` too, beside their own coordinates and lists.
  const isRecord =
    Object.keys(first).some((key) => /^(lat|latitude)/i.test(key)) || ('error' in first && !isJsonObject(first.error));
  if (!isRecord && isEsriJson(json)) return 'Esri JSON';
  return Array.isArray(first.features) ? 'GeoJSON' : undefined;
}

/** From a property, or from a third or fourth coordinate that is large enough to be a time. */
function vertexTimes(member: unknown): Cell[] | undefined {
  if (!isJsonObject(member)) return undefined;
  const geometry = isJsonObject(member.geometry) ? member.geometry : member;
  if (/point/i.test(String(geometry.type))) return undefined;
  const vertices = asArray(geometry.coordinates ?? geometry.paths).flatMap((item) =>
    Array.isArray(asArray(item)[0]) ? asArray(item) : [item],
  );
  const listed = Object.entries(isJsonObject(member.properties) ? member.properties : {})
    .filter(([key]) => VERTEX_TIMES.test(key) || key === 'time')
    .map(([, value]) => asArray(isJsonObject(value) ? value.times : value).flat())
    .find(({ length }) => length > 0 && length === vertices.length);
  const isTime = (value: unknown): boolean =>
    typeof value === 'number' ? epochUnit(value) !== undefined : /\d:\d/.test(String(value));
  const place = asArray(vertices[0]).findIndex((value, i) => i >= 2 && isTime(value));
  const times = listed ?? (place < 0 ? undefined : vertices.map((vertex) => asArray(vertex)[place]));
  return times?.map((time) => (typeof time === 'string' || typeof time === 'number' ? time : null));
}

/** The features in the file's own coordinates, with the vertex times of those that have them. */
function jsonLayers(json: unknown, name: string): { layers: SourceLayer[]; timesOf: (Cell[] | undefined)[] } {
  const layers = geoFormat(json) === 'GeoJSON' ? [geoJsonLayer(json, name)] : esriLayers(json, name);
  const members = [json]
    .flat()
    .flatMap((item) => (isJsonObject(item) && Array.isArray(item.features) ? item.features : [item]));
  const aligned = layers.length === 1 && members.length === layers[0].features.length;
  return { layers, timesOf: aligned ? members.map(vertexTimes) : [] };
}

function parsed({ file, options, notify }: ReaderInput): unknown {
  return parseJsonOrLines(decodeText(file, options, notify), file.name);
}

export const reader: Reader = {
  async sample(source) {
    const [json, { name }] = [parsed(source), source.file];
    const format = geoFormat(json);
    if (!format) return { rows: recordRows(json, name, source.options, source.notify) };
    const { layers, timesOf } = jsonLayers(json, name);
    if (timesOf.some(Boolean)) return { format, role: 'track' };
    return { format, layer: { name, features: layers.flatMap((layer) => layer.features) } };
  },
  async rows(source) {
    const { file, options, notify } = source;
    const json = parsed(source);
    const format = geoFormat(json);
    if (!format) return recordRows(json, file.name, options, notify);
    const { layers, timesOf } = jsonLayers(json, file.name);
    const placed = await Promise.all(layers.map((layer) => placeLayer(layer, options, notify)));
    return layerRows({ name: file.name, features: placed.flatMap((layer) => layer.features) }, format, notify, timesOf);
  },
  async layers(source, wanted) {
    const { file, beside, options, notify } = source;
    const [json, crs] = [parsed(source), prjOf(file, beside)];
    const format = geoFormat(json);
    if (format === 'Esri JSON') return esriLayers(json, file.name);
    if (format || !Array.isArray(json) || json.length === 0) return [{ crs, ...geoJsonLayer(json, file.name) }];
    const { tableLayer } = await import('../../features/table-layer');
    const table = recordRows(json, file.name, options, notify);
    return [await tableLayer(table, wanted, { ...options, crs: crs ?? options.crs }, notify)];
  },
};
