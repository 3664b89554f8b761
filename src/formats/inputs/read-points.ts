import { OmmgpsError } from '../../engine/errors';
import type { PointSet } from '../../engine/features';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { pointFeatures } from '../features/pick-features';
import { readLayers, sourceName } from './read-layers';

/** Stops or other points, from any supported format. A feature without geometry is kept, with NaN coordinates. */
export async function readPoints(files: InputFile[], options: ReadOptions, notify: Notify): Promise<PointSet> {
  const layers = await readLayers(files, 'points', options, notify);
  const name = sourceName(layers, files);
  const features = pointFeatures(layers, name, notify);
  if (features.length > 0) return { name, features };
  const remedy = msg`Export the layer again, and check that no filter or selection empties it.`;
  throw new OmmgpsError('empty-input', msg`The layer has no points.`, remedy, { file: name });
}
