import type { Layer } from '../../reports/layer';
import { isoTime, jsonMembersWriter } from './cell-text';
import { pathsAt, pointAt } from './values';

/** RFC 7946, one feature a line. It has no place for M values. */
export function* geoJsonLines(layer: Layer): Generator<string> {
  const { fields, id } = layer.spec;
  const propertiesAt = jsonMembersWriter(
    fields.map(({ name }) => name),
    fields,
    layer.columns,
    (timeMs) => `"${isoTime(timeMs)}"`,
  );
  // One type for the whole layer, since a GIS layer holds only one.
  const multipart = layer.geometry.kind === 'polyline' && layer.geometry.paths.some((paths) => paths.length > 1);

  yield `{"type":"FeatureCollection","name":${JSON.stringify(id)},"features":[`;
  for (let row = 0; row < layer.rowCount; row++) {
    const geometry = JSON.stringify(geometryAt(layer, row, multipart));
    yield `${row === 0 ? '' : ','}\n{"type":"Feature","properties":{${propertiesAt(row)}},"geometry":${geometry}}`;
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
