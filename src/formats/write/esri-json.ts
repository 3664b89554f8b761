import type { Layer } from '../../reports/layer';
import { jsonMembersWriter } from './cell-text';
import { esriFields, esriGeometry } from './esri-features';

/** A feature set, as a feature service's query gives it and as ArcGIS Pro's JSON To Features takes it. */
export function* esriJsonLines(layer: Layer): Generator<string> {
  const { spec } = layer;
  const fields = esriFields(spec);
  const attributesAt = jsonMembersWriter(
    fields.map(({ name }) => name),
    spec.fields,
    layer.columns,
    String,
  );
  const header = {
    objectIdFieldName: 'OBJECTID',
    geometryType: spec.geometry === 'point' ? 'esriGeometryPoint' : 'esriGeometryPolyline',
    ...(spec.hasM && { hasM: true }),
    spatialReference: { wkid: 4326 },
    fields: [{ name: 'OBJECTID', alias: 'OBJECTID', type: 'esriFieldTypeOID' }, ...fields],
  };
  yield `${JSON.stringify(header).slice(0, -1)},"features":[`;
  for (let row = 0; row < layer.rowCount; row++) {
    const geometry = esriGeometry(layer, row);
    const attributes = `"attributes":{"OBJECTID":${row + 1},${attributesAt(row)}}`;
    yield `${row === 0 ? '' : ','}\n{${attributes}${geometry ? `,"geometry":${JSON.stringify(geometry)}` : ''}}`;
  }
  yield '\n]}\n';
}
