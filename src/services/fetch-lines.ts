import type { LineSet } from '../engine/features';
import { linesFromEsriJson } from '../formats/readers/json/esri-json';
import { readLayer, type LayerSource, type ReadLayerOptions } from './query/read-layer';

/** Reads the lines of a feature or map service's layer, completely or not at all. */
export async function fetchLines(source: LayerSource, options: ReadLayerOptions): Promise<LineSet> {
  const { name, featureSet } = await readLayer(source, 'polyline', options);
  return linesFromEsriJson(featureSet, name, options.notify);
}
