import type { Layer } from '../../engine/reports/layer';
import { esriFeature, esriFields } from './esri-features';

/** A feature set, as a feature service's query gives it and as ArcGIS Pro's JSON To Features takes it. */
export function* esriJsonLines(layer: Layer): Generator<string> {
  const { spec } = layer;
  const header = {
    objectIdFieldName: 'OBJECTID',
    geometryType: spec.geometry === 'point' ? 'esriGeometryPoint' : 'esriGeometryPolyline',
    ...(spec.hasM && { hasM: true }),
    spatialReference: { wkid: 4326 },
    fields: [{ name: 'OBJECTID', alias: 'OBJECTID', type: 'esriFieldTypeOID' }, ...esriFields(spec)],
  };
  yield `${JSON.stringify(header).slice(0, -1)},"features":[`;
  for (let row = 0; row < layer.rowCount; row++) {
    const feature = esriFeature(layer, row);
    feature.attributes.OBJECTID = row + 1;
    yield `${row === 0 ? '' : ','}\n${JSON.stringify(feature)}`;
  }
  yield '\n]}\n';
}
