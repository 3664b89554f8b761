import { OmmgpsError } from '../../../engine/errors';
import type { Notify } from '../../../engine/notices';
import type { InputFile } from '../../input-file';
import type { ReadOptions } from '../../read-options';
import { prjOf, sidecarOf } from '../../text/sidecars';
import { dbfRecords } from './dbf';
import { shpFeatures } from './shp';
import type { SourceLayer } from '../../features/source-layer';

/** A .shp with whichever of its .dbf, .prj and .cpg are among `files`. */
export function shapefileLayer(shp: InputFile, files: InputFile[], options: ReadOptions, notify: Notify): SourceLayer {
  const layer = { name: shp.name, crs: prjOf(shp, files), features: shpFeatures(shp) };
  const dbf = sidecarOf(shp, files, 'dbf');
  if (!dbf) {
    const message = 'The shapefile’s .dbf was not given, so its features have no ids or other attributes.';
    notify({ level: 'warning', code: 'no-attributes', message, file: shp.name });
    return layer;
  }

  const records = dbfRecords(dbf, sidecarOf(shp, files, 'cpg', 'cst'), options, notify);
  if (records.length !== layer.features.length) {
    const problem = `The shapefile has ${layer.features.length} shapes but ${records.length} rows of attributes.`;
    throw new OmmgpsError('bad-value', problem, 'Give the .shp and the .dbf of the same export.', { file: shp.name });
  }
  const features = records.flatMap((properties, i) => (properties ? [{ ...layer.features[i], properties }] : []));
  return { ...layer, features };
}
