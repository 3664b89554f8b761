import type { Layer } from '../../reports/layer';
import { isoTime, jsonMembersWriter } from './cell-text';
import type { OrderedLayer } from './ordered-layer';
import { pathsAt, pointAt } from './values';

/** RFC 7946, one feature a line. It has no place for M values. */
export function* geoJsonLines({ spec: { fields, id }, multipart, runs }: OrderedLayer): Generator<string> {
  const names = fields.map(({ name }) => name);
  let count = 0;
  yield `{"type":"FeatureCollection","name":${JSON.stringify(id)},"features":[`;
  for (const layer of runs) {
    const propertiesAt = jsonMembersWriter(names, fields, layer.columns, (timeMs) => `"${isoTime(timeMs)}"`);
    for (let row = 0; row < layer.rowCount; row++) {
      const geometry = JSON.stringify(geometryAt(layer, row, multipart));
      yield `${count++ === 0 ? '' : ','}\n{"type":"Feature","properties":{${propertiesAt(row)}},"geometry":${geometry}}`;
    }
  }
  yield '\n]}\n';
}

/** One type for the whole layer, since a GIS layer holds only one. */
function geometryAt(layer: Layer, row: number, multipart: boolean): object | null {
  const point = pointAt(layer, row);
  if (point) return { type: 'Point', coordinates: point };
  const paths = pathsAt(layer, row, false);
  if (paths.length === 0) return null;
  return multipart ? { type: 'MultiLineString', coordinates: paths } : { type: 'LineString', coordinates: paths[0] };
}
