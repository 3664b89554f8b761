import type { LayerUse } from '../features/choose-layer';
import { layerRows } from '../features/layer-rows';
import { placeLayer } from '../features/place-layer';
import type { SourceLayer } from '../features/source-layer';
import { SAMPLE_FEATURES, type Reader, type Source } from './reader';

type ReadLayer = (source: Source, use: LayerUse, mostFeatures?: number) => SourceLayer;

/** The reader of a format that holds several layers, of which one is read for each use. */
export function databaseReader(format: string, read: ReadLayer): Reader {
  return {
    sample: async (source) => ({
      asTrack: read(source, 'track', SAMPLE_FEATURES),
      asLines: read(source, 'lines', SAMPLE_FEATURES),
    }),
    rows: async (source) =>
      layerRows(await placeLayer(read(source, 'track'), source.options, source.notify), format, source.notify),
    layers: async (source, wanted) => [read(source, wanted)],
  };
}
