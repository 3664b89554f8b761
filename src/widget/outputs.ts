import { DataSourceTypes, EsriFieldType, JimuFieldType, type DataSourceJson, type FieldSchema } from 'jimu-core';
import type { FieldSpec, LayerId, LayerSpec } from '../reports/layer';
import { LAYER_SPECS } from '../reports/specs';

export const OUTPUT_ID_FIELD = 'objectid';

const suffixOf = (layerId: LayerId): string => `_output_${layerId}`;

/** By the layer's part of the id alone, since the builder renames the outputs of a duplicated widget. */
export function findOutput(outputIds: readonly string[] | undefined, layerId: LayerId): string | undefined {
  return outputIds?.find((id) => id.includes(suffixOf(layerId)));
}

function fieldSchema(name: string, alias: string, type: FieldSpec['type'] | 'oid'): FieldSchema {
  const types = {
    oid: { type: JimuFieldType.Number, esriType: EsriFieldType.OID },
    integer: { type: JimuFieldType.Number, esriType: EsriFieldType.Integer },
    double: { type: JimuFieldType.Number, esriType: EsriFieldType.Double },
    string: { type: JimuFieldType.String, esriType: EsriFieldType.String },
    date: { type: JimuFieldType.Date, esriType: EsriFieldType.Date },
  };
  return { jimuName: name, name, alias, ...types[type] };
}

function outputJson(id: string, label: string, spec: LayerSpec): DataSourceJson {
  const fields = [
    fieldSchema(OUTPUT_ID_FIELD, 'Object ID', 'oid'),
    ...spec.fields.map(({ name, alias, type }) => fieldSchema(name, alias, type)),
  ];
  return {
    id,
    label,
    type: DataSourceTypes.FeatureLayer,
    geometryType: spec.geometry === 'point' ? 'esriGeometryPoint' : 'esriGeometryPolyline',
    originDataSources: [],
    isDataInDataSourceInstance: false,
    schema: { idField: OUTPUT_ID_FIELD, fields: Object.fromEntries(fields.map((field) => [field.name, field])) },
  };
}

/** One output data source a reporting layer. Those that exist keep their ids, which other widgets refer to. */
export function outputDataSources(
  widgetId: string,
  widgetLabel: string,
  existing?: readonly string[],
): DataSourceJson[] {
  return Object.values(LAYER_SPECS).map((spec) =>
    outputJson(findOutput(existing, spec.id) ?? widgetId + suffixOf(spec.id), `${spec.title} (${widgetLabel})`, spec),
  );
}
