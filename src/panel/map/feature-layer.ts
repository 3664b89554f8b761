import Point from '@arcgis/core/geometry/Point';
import Polyline from '@arcgis/core/geometry/Polyline';
import SpatialReference from '@arcgis/core/geometry/SpatialReference';
import Graphic from '@arcgis/core/Graphic';
import FeatureLayer, { type FeatureLayerProperties } from '@arcgis/core/layers/FeatureLayer';
import { OmmgpsError } from '../../engine/errors';
import type { Layer, LayerSpec } from '../../engine/reports/layer';
import { esriFeature, esriFields } from '../../formats/write/esri-features';
import { fieldAlias } from '../text/fields';
import type { Text } from '../text/text';
import { yieldToPage } from '../work/yield';
import { RESULT_ID_PREFIX } from './catalogue';
import { popupOf } from './popup';
import { rendererOf } from './renderer';
import { styleOf } from './styles';

export const ID_FIELD = 'objectid';
/** The SDK converts a batch in one go on the main thread. This many points or vertices take about a frame. */
const VERTICES_A_BATCH = 1000;

function graphicOf(data: Layer, row: number): Graphic {
  const { attributes, geometry } = esriFeature(data, row);
  attributes[ID_FIELD] = row + 1;
  if (!geometry) return new Graphic({ attributes });
  const placed = { spatialReference: SpatialReference.WGS84 };
  return new Graphic({
    attributes,
    geometry: 'x' in geometry ? new Point({ ...geometry, ...placed }) : new Polyline({ ...geometry, ...placed }),
  });
}

function* batchesOf(data: Layer): Generator<Graphic[]> {
  let batch: Graphic[] = [];
  let vertices = 0;
  for (let row = 0; row < data.rowCount; row++) {
    batch.push(graphicOf(data, row));
    // A line's vertex is a bare array, and costs about a twentieth of a point with its attributes.
    vertices +=
      1 +
      (data.geometry.kind === 'point' ? 0 : data.geometry.paths[row].reduce((sum, path) => sum + path.length / 40, 0));
    if (vertices < VERTICES_A_BATCH) continue;
    yield batch;
    [batch, vertices] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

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
    return { name, length, type: field.type, alias: fieldAlias(spec, field, text) };
  });
  return [{ name: ID_FIELD, type: 'oid', alias: text.t('rowNumber') }, ...fields];
}

export function createFeatureLayer(data: Layer, title: string, text: Text): FeatureLayer {
  const { spec } = data;
  const style = styleOf(data, text);
  const styledField = spec.fields.find(({ name }) => style.kind !== 'plain' && name === style.field);
  return new FeatureLayer({
    id: `${RESULT_ID_PREFIX}${spec.id}-${Math.random().toString(36).slice(2, 10)}`,
    title,
    source: [],
    geometryType: spec.geometry,
    hasM: spec.hasM ?? false,
    spatialReference: SpatialReference.WGS84,
    objectIdField: ID_FIELD,
    fields: fieldsOf(spec, text),
    timeInfo: timeInfoOf(data),
    renderer: rendererOf(style, styledField ? fieldAlias(spec, styledField, text) : title),
    popupTemplate: popupOf(spec, text),
    elevationInfo: { mode: 'on-the-ground' },
  });
}

/** Fills the layer a batch at a time, so that the page stays responsive. */
export async function fillLayer(
  layer: FeatureLayer,
  data: Layer,
  onRows: (count: number) => void,
  signal: AbortSignal,
): Promise<void> {
  await layer.load({ signal });
  for (const addFeatures of batchesOf(data)) {
    const { addFeatureResults } = await layer.applyEdits({ addFeatures });
    const refusal = addFeatureResults.find(({ error }) => error)?.error;
    if (refusal) {
      const problem = `The map refused a feature of “${layer.title}” (${refusal.message}).`;
      throw new OmmgpsError('internal', problem, 'The result is whole, and can be downloaded or saved.');
    }
    onRows(addFeatures.length);
    await yieldToPage(signal);
  }
  // An edit made on the map would reach neither a download nor a save.
  layer.editingEnabled = false;
}
