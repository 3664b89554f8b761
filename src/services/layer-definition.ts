import type { LayerSpec } from '../reports/layer';
import { aliasInArcgis } from './date-alias';
import { hostedFields } from './field-names';
import { GEOMETRY_TYPES } from './query/service-layer';
import type { LayerInfo } from './rest-types';
import { TRIP_ID, TRIP_KEY, withSaveFields } from './save/stamp';

export const WHOLE_WORLD = { xmin: -180, ymin: -90, xmax: 180, ymax: 90, spatialReference: { wkid: 4326 } };

/** The shortest text field, so that a later trip's longer values still fit. */
const LEAST_TEXT_LENGTH = 255;

export interface LayerDefinition extends LayerInfo {
  indexes?: { name: string; fields: string; isUnique: boolean; isAscending: boolean }[];
  drawingInfo?: object;
}

/** An empty hosted layer that can take results of this kind, as `addToDefinition` wants it. */
export function layerDefinition(resultSpec: LayerSpec, id: number, renderer?: object): LayerDefinition {
  const spec = withSaveFields(resultSpec);
  const fields = hostedFields(spec).map((field, c) => ({
    ...field,
    name: field.name.toLowerCase(),
    ...(field.length && { length: Math.max(field.length, LEAST_TEXT_LENGTH) }),
    alias: aliasInArcgis(spec.fields[c], field.alias),
    ...(field.type === 'esriFieldTypeDate' && { precision: 1 }),
    editable: true,
    nullable: true,
  }));
  const searched = fields.some(({ name }) => name === TRIP_ID) ? TRIP_ID : TRIP_KEY;
  return {
    id,
    name: spec.title,
    type: 'Feature Layer',
    geometryType: GEOMETRY_TYPES[spec.geometry],
    objectIdField: 'objectid',
    fields: [
      { name: 'objectid', alias: 'Object ID', type: 'esriFieldTypeOID', editable: false, nullable: false },
      ...fields,
    ],
    indexes: [{ name: `${spec.id}_${searched}`, fields: searched, isUnique: false, isAscending: true }],
    extent: WHOLE_WORLD,
    hasZ: false,
    hasM: spec.hasM === true,
    drawingInfo: { renderer: renderer ?? { type: 'simple', symbol: plainSymbol(spec) } },
    ...(spec.startTimeField && { timeInfo: { startTimeField: spec.startTimeField, endTimeField: spec.endTimeField } }),
  };
}

function plainSymbol({ geometry }: LayerSpec): object {
  const color = [0, 114, 178, 255];
  if (geometry === 'polyline') return { type: 'esriSLS', style: 'esriSLSSolid', color, width: 2 };
  return { type: 'esriSMS', style: 'esriSMSCircle', color, size: 4 };
}
