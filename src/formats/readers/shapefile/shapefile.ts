import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import { notice } from '../../../engine/notices';
import { prjOf, sidecarOf } from '../../text/sidecars';
import { dbfRecords } from './dbf';
import { shpFeatures } from './shp';
import type { SourceLayer } from '../../features/source-layer';
import { layerRows } from '../../features/layer-rows';
import { placeLayer } from '../../features/place-layer';
import type { Reader, ReaderInput } from '../reader';

/** A .shp with whichever of its .shx, .dbf, .prj and .cpg are among `files`. */
function shapefileLayer({ file: shp, beside: files, options, notify }: ReaderInput): SourceLayer {
  const layer = { name: shp.name, crs: prjOf(shp, files), features: shpFeatures(shp, sidecarOf(shp, files, 'shx')) };
  const dbf = sidecarOf(shp, files, 'dbf');
  if (!dbf) {
    const message = msg`The shapefile’s .dbf was not given, so its features have no ids or other attributes.`;
    notify(notice('warning', 'no-attributes', message, { file: shp.name }));
    return layer;
  }

  const records = dbfRecords(dbf, sidecarOf(shp, files, 'cpg', 'cst'), options, notify);
  if (records.length !== layer.features.length) {
    const problem = msg`The shapefile has ${layer.features.length} shapes but ${records.length} rows of attributes.`;
    throw new OmmgpsError('bad-value', problem, msg`Give the .shp, the .shx and the .dbf of the same export.`, {
      file: shp.name,
    });
  }
  const features = records.flatMap((properties, i) => (properties ? [{ ...layer.features[i], properties }] : []));
  return { ...layer, features };
}

export const reader: Reader = {
  async sample(source) {
    // The shape type's last digit is the same with Z or M: 3 for lines, 1 and 8 for points.
    const type = source.file.bytes[32] % 10;
    return type === 1 || type === 8 ? { layer: shapefileLayer(source) } : { role: type === 3 ? 'lines' : 'unknown' };
  },
  rows: async (source) =>
    layerRows(await placeLayer(shapefileLayer(source), source.options, source.notify), 'shapefile', source.notify),
  layers: async (source) => [shapefileLayer(source)],
};
