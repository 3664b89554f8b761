import type { Layer } from '../../engine/reports/layer';
import { pathsAt, pointAt, textValueReader } from './values';

/** RFC 7946, one feature a line. It has no place for M values. */
export function* geoJsonLines(layer: Layer): Generator<string> {
  const { fields, id } = layer.spec;
  const keys = fields.map(({ name }, c) => `${c === 0 ? '' : ','}${JSON.stringify(name)}:`);
  const readers = fields.map((field, c) => textValueReader(field, layer.columns[c]));
  // One type for the whole layer, since a GIS layer holds only one.
  const multipart = layer.geometry.kind === 'polyline' && layer.geometry.paths.some((paths) => paths.length > 1);

  yield `{"type":"FeatureCollection","name":${JSON.stringify(id)},"features":[`;
  for (let row = 0; row < layer.rowCount; row++) {
    let properties = '';
    for (let c = 0; c < keys.length; c++) {
      const value = readers[c](row);
      properties += keys[c] + (typeof value === 'string' ? JSON.stringify(value) : value);
    }
    const geometry = JSON.stringify(geometryAt(layer, row, multipart));
    yield `${row === 0 ? '' : ','}\n{"type":"Feature","properties":{${properties}},"geometry":${geometry}}`;
  }
  yield '\n]}\n';
}

function geometryAt(layer: Layer, row: number, multipart: boolean): object | null {
  const point = pointAt(layer, row);
  if (point) return { type: 'Point', coordinates: point };
  const paths = pathsAt(layer, row, false);
  if (paths.length === 0) return null;
  return multipart ? { type: 'MultiLineString', coordinates: paths } : { type: 'LineString', coordinates: paths[0] };
}
