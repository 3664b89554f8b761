import Graphic from '@arcgis/core/Graphic';
import type FeatureLayer from '@arcgis/core/layers/FeatureLayer';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { Layer } from '../../reports/layer';
import { esriFeature, type EsriFeature } from '../../formats/write/esri-features';
import { yieldToPage } from '../yield';

/** A batch is converted and copied in one go on the main thread. */
const POINTS_A_BATCH = 1000;
/** A line's vertex is a bare array, and costs far less than a point with its attributes. */
const COORDINATES_A_POINT = 40;
const WGS_84 = { spatialReference: { wkid: 4326 } };

function* batchesOf(data: Layer, idField: string): Generator<EsriFeature[]> {
  let batch: EsriFeature[] = [];
  let points = 0;
  for (let row = 0; row < data.rowCount; row++) {
    const feature = esriFeature(data, row);
    feature.attributes[idField] = row + 1;
    batch.push(feature);
    const paths = data.geometry.kind === 'point' ? [] : data.geometry.paths[row];
    points += paths.reduce((sum, path) => sum + path.length / COORDINATES_A_POINT, 1);
    if (points < POINTS_A_BATCH) continue;
    yield batch;
    [batch, points] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

function addGraphics(layer: FeatureLayer, features: EsriFeature[]): Promise<unknown> {
  const addFeatures = features.map(({ attributes, geometry }) =>
    Graphic.fromJSON({ attributes, geometry: geometry && { ...geometry, ...WGS_84 } }),
  );
  return layer.applyEdits({ addFeatures });
}

/**
 * `applyEdits` makes two graphics of each feature, only for the layer's source to turn them back into JSON. Handing the
 * source its JSON is several times quicker. That is not documented, so `addGraphics` takes over if it ever fails.
 */
async function addToSource(layer: FeatureLayer, features: EsriFeature[]): Promise<unknown> {
  const addFeatures = features.map(({ attributes, geometry }) => ({
    attributes,
    geometry: geometry && { type: layer.geometryType, toJSON: () => ({ ...geometry, ...WGS_84 }) },
  }));
  return (layer.source as unknown as { applyEdits(edits: object): Promise<unknown> }).applyEdits({ addFeatures });
}

/** Fills a layer that is not yet on a map, a batch at a time, so that the page stays responsive. */
export async function fillLayer(
  layer: FeatureLayer,
  data: Layer,
  onRows: (count: number) => void,
  signal: AbortSignal,
): Promise<void> {
  await layer.load({ signal });
  for (const batch of batchesOf(data, layer.objectIdField)) {
    await addToSource(layer, batch).catch(() => addGraphics(layer, batch));
    onRows(batch.length);
    await yieldToPage(signal);
  }
  const { count, extent } = await layer.queryExtent(undefined, { signal });
  const held = await layer.queryFeatureCount(undefined, { signal });
  if (held !== data.rowCount) {
    const problem = msg`The map took ${held} of the ${data.rowCount} features of “${layer.title ?? ''}”.`;
    throw new OmmgpsError('internal', problem, msg`The result is whole, and can be downloaded or saved.`);
  }
  if (count > 0 && extent) layer.fullExtent = extent;
  // An edit made on the map would reach neither a download nor a save.
  layer.editingEnabled = false;
}
