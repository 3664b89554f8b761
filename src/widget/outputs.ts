import { DataSourceTypes, EsriFieldType, JimuFieldType } from 'jimu-core';
import type { AllWidgetProps, DataSourceJson, FieldSchema } from 'jimu-core';
import { aliasInArcgis, numberFormat } from '../panel/map/field-format';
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
    ...spec.fields.map((field) => ({
      ...fieldSchema(field.name, aliasInArcgis(field, field.alias), field.type),
      format: field.type === 'date' ? { dateFormat: 'shortDateLongTime24' } : numberFormat(field),
    })),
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

/** The builder adds keys of its own, so only ours are compared. */
function hasFieldsOf(saved: DataSourceJson | undefined, { schema }: DataSourceJson): boolean {
  return Object.values(schema?.fields ?? {}).every(({ name, alias, format = {} }) => {
    const field = saved?.schema?.fields[name];
    return field?.alias === alias && Object.entries(format).every(([key, value]) => field.format?.[key] === value);
  });
}

/**
 * One output data source a reporting layer, or undefined when the app has them all with today's fields. Those that
 * exist keep their ids, which other widgets refer to, and all else but their fields.
 */
export function updatedOutputs(
  widget: Pick<AllWidgetProps, 'id' | 'label' | 'outputDataSources'>,
  saved: Record<string, DataSourceJson | undefined>,
): DataSourceJson[] | undefined {
  const outputs = Object.values(LAYER_SPECS).map((spec) => {
    const id = findOutput(widget.outputDataSources, spec.id) ?? widget.id + suffixOf(spec.id);
    const fresh = outputJson(id, `${spec.title} (${widget.label ?? widget.id})`, spec);
    return { ...fresh, ...saved[id], schema: fresh.schema };
  });
  const isCurrent = (output: DataSourceJson): boolean =>
    Boolean(widget.outputDataSources?.includes(output.id)) && hasFieldsOf(saved[output.id], output);
  return outputs.every(isCurrent) ? undefined : outputs;
}
