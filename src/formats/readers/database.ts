import { chooseLayer, type LayerUse, type DatabaseLayer } from '../features/choose-layer';
import { layerRows } from '../features/layer-rows';
import { placeLayer } from '../features/place-layer';
import type { SourceLayer } from '../features/source-layer';
import { nameForUser } from '../geodatabase-names';
import { SAMPLE_FEATURES, type Reader, type ReaderInput } from './reader';

/** A format that holds several layers. */
interface Database {
  format: string;
  /** At least one. */
  layers(source: ReaderInput): DatabaseLayer[];
  /** Our error, for what was thrown while the file's bytes were read. */
  explain(cause: unknown, file: string): unknown;
}

/** Reads one layer for each use. */
export function databaseReader({ format, layers, explain }: Database): Reader {
  function within<Result>(source: ReaderInput, work: (stored: DatabaseLayer[], file: string) => Result): Result {
    const file = nameForUser(source.file.name);
    try {
      return work(layers(source), file);
    } catch (cause) {
      throw explain(cause, file);
    }
  }
  const read = (source: ReaderInput, use: LayerUse, mostFeatures?: number): SourceLayer =>
    within(source, (stored, file) => chooseLayer(stored, use, file, source.options, source.notify).read(mostFeatures));
  return {
    sample: async (source) => ({
      asTrack: read(source, 'track', SAMPLE_FEATURES),
      asLines: read(source, 'lines', SAMPLE_FEATURES),
    }),
    rows: async (source) =>
      layerRows(await placeLayer(read(source, 'track'), source.options, source.notify), format, source.notify),
    layers: async (source, wanted) => [read(source, wanted)],
    layerNames: (source) => within(source, (stored) => stored.map(({ title }) => title)),
  };
}
