import type { PointSet } from '../engine/features';
import { pointsFromEsriJson } from '../formats/readers/json/esri-json';
import { readLayer, type LayerSource, type ReadLayerOptions } from './query/read-layer';

/** Reads the points of a feature or map service's layer, completely or not at all. */
export async function fetchPoints(source: LayerSource, options: ReadLayerOptions): Promise<PointSet> {
  const { name, featureSet } = await readLayer(source, 'point', options);
  return pointsFromEsriJson(featureSet, name, options.notify);
}
