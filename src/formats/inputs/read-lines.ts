import { OmmgpsError } from '../../engine/errors';
import type { LineSet } from '../../engine/features';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import type { ReaderInput } from '../readers/reader';
import { lineFeatures } from '../features/pick-features';
import { readLayers, sourceName } from './read-layers';

/** Routes or roads, from any supported format. Several files give one layer. `area` trims a map of a whole region. */
export async function readLines(
  files: InputFile[],
  options: ReadOptions,
  notify: Notify,
  area?: ReaderInput['area'],
): Promise<LineSet> {
  const layers = await readLayers(files, 'lines', options, notify, area);
  const name = sourceName(layers, files);
  const features = lineFeatures(layers, name, notify);
  if (features.length > 0) return { name, features };
  const remedy = msg`Export the layer again, and check that no filter or selection empties it.`;
  throw new OmmgpsError('empty-input', msg`The layer has no line with two or more valid vertices.`, remedy, {
    file: name,
  });
}
