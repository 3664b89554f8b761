import { jsonMembersWriter } from './cell-text';
import { esriFields, esriGeometry } from './esri-features';
import type { OrderedLayer } from './ordered-layer';

/** A feature set, as a feature service's query gives it and as ArcGIS Pro's JSON To Features takes it. */
export function* esriJsonLines({ spec, runs }: OrderedLayer): Generator<string> {
  const fields = esriFields(spec);
  const names = fields.map(({ name }) => name);
  const header = {
    objectIdFieldName: 'OBJECTID',
    geometryType: spec.geometry === 'point' ? 'esriGeometryPoint' : 'esriGeometryPolyline',
    ...(spec.hasM && { hasM: true }),
    spatialReference: { wkid: 4326 },
    fields: [{ name: 'OBJECTID', alias: 'OBJECTID', type: 'esriFieldTypeOID' }, ...fields],
  };
  yield `${JSON.stringify(header).slice(0, -1)},"features":[`;
  let objectId = 0;
  for (const layer of runs) {
    const attributesAt = jsonMembersWriter(names, spec.fields, layer.columns, String);
    for (let row = 0; row < layer.rowCount; row++) {
      const geometry = esriGeometry(layer, row);
      const attributes = `"attributes":{"OBJECTID":${++objectId},${attributesAt(row)}}`;
      yield `${objectId === 1 ? '' : ','}\n{${attributes}${geometry ? `,"geometry":${JSON.stringify(geometry)}` : ''}}`;
    }
  }
  yield '\n]}\n';
}
