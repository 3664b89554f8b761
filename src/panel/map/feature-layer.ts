import SpatialReference from '@arcgis/core/geometry/SpatialReference';
import FeatureLayer, { type FeatureLayerProperties } from '@arcgis/core/layers/FeatureLayer';
import type { Layer, LayerSpec } from '../../reports/layer';
import { esriFields } from '../../formats/write/esri-features';
import { fieldAlias } from '../text/fields';
import type { Text } from '../text/text';
import { RESULT_ID_PREFIX } from './catalogue';
import { aliasInArcgis } from './field-format';
import { popupOf, type Wording } from './popup';
import { rendererOf } from './renderer';
import type { ClassedStyle } from './style';
import { styleOf } from './styles';

const ID_FIELD = 'objectid';

/** Undefined for a track without times, which a time slider would otherwise hide. */
function timeInfoOf({ spec, columns }: Layer): FeatureLayerProperties['timeInfo'] {
  let [start, end] = [Infinity, -Infinity];
  spec.fields.forEach(({ name }, c) => {
    if (name !== spec.startTimeField && name !== spec.endTimeField) return;
    for (const timeMs of columns[c]) {
      if (timeMs !== null && Number(timeMs) < start) start = Number(timeMs);
      if (timeMs !== null && Number(timeMs) > end) end = Number(timeMs);
    }
  });
  if (start > end) return undefined;
  const fullTimeExtent = { start: new Date(start), end: new Date(end) };
  return {
    startField: spec.startTimeField,
    endField: spec.endTimeField,
    fullTimeExtent,
    interval: { value: 1, unit: 'minutes' },
  };
}

function fieldsOf(spec: LayerSpec, text: Text): FeatureLayerProperties['fields'] {
  const fields = esriFields(spec).map(({ name, length }, c) => {
    const field = spec.fields[c];
    return { name, length, type: field.type, alias: aliasInArcgis(field, fieldAlias(spec, field, text)) };
  });
  return [{ name: ID_FIELD, type: 'oid', alias: text.t('rowNumber') }, ...fields];
}

/** What a layer's looks depend on besides its rows. */
export interface Viewing extends Wording {
  /** A map, and not a scene. */
  isFlat: boolean;
}

/** The SDK orders no value as 0, which would put such features over the lowest. */
function orderOf({ field, onTop, noValue }: ClassedStyle): FeatureLayerProperties['orderBy'] {
  if (onTop !== 'lowest') return onTop && [{ field, order: 'descending' }];
  return [noValue ? { valueExpression: `DefaultValue($feature.${field}, 1e9)` } : { field }];
}

export function looksOf(data: Layer, { isFlat, ...wording }: Viewing): FeatureLayerProperties {
  const [{ spec }, { text }] = [data, wording];
  const style = styleOf(data, text);
  const styledField = spec.fields.find(({ name }) => style.kind !== 'plain' && name === style.field);
  const title = style.kind === 'classes' ? style.title : undefined;
  return {
    renderer: rendererOf(style, title ?? (styledField ? fieldAlias(spec, styledField, text) : ''), isFlat),
    popupTemplate: popupOf(data, wording),
    ...(style.kind === 'classes' && style.onTop && { orderBy: orderOf(style) }),
  };
}

/** Hidden, until a theme shows it. */
export function createFeatureLayer(data: Layer, title: string, viewing: Viewing): FeatureLayer {
  const { spec } = data;
  return new FeatureLayer({
    id: `${RESULT_ID_PREFIX}${spec.id}-${Math.random().toString(36).slice(2, 10)}`,
    title,
    source: [],
    geometryType: spec.geometry,
    hasM: spec.hasM ?? false,
    spatialReference: SpatialReference.WGS84,
    objectIdField: ID_FIELD,
    fields: fieldsOf(spec, viewing.text),
    timeInfo: timeInfoOf(data),
    ...looksOf(data, viewing),
    visible: false,
    elevationInfo: { mode: 'on-the-ground' },
  });
}
