import { OmmgpsError } from '../../engine/errors';
import type { Bounds } from '../../engine/geodesy/bounds';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import type { Terrain } from '../../engine/terrain/terrain';
import { unpack } from '../containers/unpack';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { isSidecar } from '../text/sidecars';
import { formatOf, readerOf } from '../catalogue/formats';
import type { Raster } from '../terrain/raster';
import { rasterPrjOf } from '../terrain/raster-sidecars';
import { terrainFromRasters } from '../terrain/raster-terrain';

export function isTiff(file: InputFile): boolean {
  return formatOf(file).name === 'GeoTIFF';
}

/** The heights that GeoTIFFs or Esri ASCII grids hold for an area. Only the parts that it touches are decoded. */
export async function readTerrain(
  given: InputFile[],
  area: Bounds[],
  options: ReadOptions,
  notify: Notify,
): Promise<Terrain> {
  const files = unpack(given);
  const rasters: Raster[] = [];
  for (const file of files.filter((one) => !isSidecar(one))) {
    const format = formatOf(file);
    const reader = format.holds.includes('terrain') ? await readerOf(format) : {};
    const raster = await reader.raster?.({ file, beside: files, options, notify });
    // Archives of tiles come with licences and metadata.
    if (!raster && given.includes(file)) throw notTerrain(file);
    if (!raster) continue;
    const prj = rasterPrjOf(file, files);
    rasters.push({ ...raster, crs: raster.crs ?? prj.crs, heightUnitM: raster.heightUnitM ?? prj.heightUnitM });
  }
  if (rasters.length === 0) throw notTerrain(given.at(0));
  return terrainFromRasters(rasters, area, options, notify);
}

function notTerrain(file: InputFile | undefined): OmmgpsError {
  const place = { file: file?.name };
  if (file?.bytes.length === 0)
    return new OmmgpsError('empty-input', msg`The file is empty.`, msg`Export or copy it again.`, place);
  const remedy = msg`Export the terrain as a GeoTIFF, with Copy Raster in ArcGIS Pro or with gdal_translate.`;
  return new OmmgpsError('unknown-format', msg`This is neither a GeoTIFF nor an Esri ASCII grid.`, remedy, place);
}
