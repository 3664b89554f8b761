import { GeoTIFF, type GeoTIFFImage } from 'geotiff';
import { OmmgpsError } from '../../../engine/errors';
import { labelled, msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import { settingControl } from '../../../engine/settings/table';
import type { InputFile } from '../../input-file';
import { LIMITS } from '../../limits';
import { crsOfKeys, hasEllipsoidalHeights, heightUnitOfKeys } from './geo-keys';
import { heightUnitM, type BlockSink, type GeoTransform, type PixelBox, type Raster } from '../../terrain/raster';
import { auxiliaryOf, worldFileOf, type Auxiliary } from '../../terrain/raster-sidecars';
import { blockDecoder } from './tiff-decoders';
import type { Reader } from '../reader';

const PIXEL_IS_POINT = 2;
const FLOATING_POINT = 3;

/** geotiff throws plain errors and strings at damaged files. */
async function guarded<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof OmmgpsError) throw cause;
    const problem = msg`The GeoTIFF is damaged, cut short or of an unusual kind (${cause instanceof Error ? cause.message : String(cause)}).`;
    throw new OmmgpsError('bad-value', problem, msg`Export or copy it again.`, { file, cause });
  }
}

/** The first band of the first image. `worldFile` places a plain TIFF. */
export function geoTiffRaster(
  file: InputFile,
  worldFile: GeoTransform | undefined,
  notify: Notify,
  auxiliary: Auxiliary = { band: {} },
): Promise<Raster> {
  return guarded(file.name, async () => {
    const image = await openImage(file);
    const keys = image.getGeoKeys() ?? {};
    const transform =
      auxiliary.transform ?? transformOf(image, keys.GTRasterTypeGeoKey === PIXEL_IS_POINT) ?? worldFile;
    if (!transform) {
      const remedy = msg`Export it as a GeoTIFF with its coordinate system, or give its .tfw and .prj files with it.`;
      throw new OmmgpsError('missing-input', msg`The TIFF does not say where on the Earth it lies.`, remedy, {
        file: file.name,
      });
    }
    const band = { ...(await image.getGDALMetadata(0)), ...auxiliary.band };
    checkHoldsHeights(image, 'SCALE' in band, file.name, notify);
    if (hasEllipsoidalHeights(keys)) {
      const message = msg`The terrain says that its heights are above the ellipsoid. Unless done already, set ${labelled(settingControl('terrainDatum'))} to ellipsoid.`;
      notify(notice('warning', 'terrain-ellipsoidal', message, { file: file.name }));
    }
    const [scale, offset] = [Number(band.SCALE ?? 1), Number(band.OFFSET ?? 0)];
    return {
      name: file.name,
      ...(auxiliary.crs ? { crs: auxiliary.crs } : await crsOfKeys(keys)),
      heightUnitM: heightUnitM(String(band.UNITTYPE)) ?? (await heightUnitOfKeys(keys)),
      columns: image.getWidth(),
      rows: image.getHeight(),
      transform,
      read: (boxes, sink) =>
        guarded(file.name, () =>
          readBlocks(file, image, noDataOf(image, band.NODATAVALUE), boxes, (block, valueAt) =>
            sink(block, (column, row) => valueAt(column, row) * scale + offset),
          ),
        ),
    };
  });
}

async function openImage({ bytes }: InputFile): Promise<GeoTIFFImage> {
  // Unlike `fromArrayBuffer`, this needs no copy of a file that is a view of a larger buffer.
  const source = {
    fetch: async (slices: { offset: number; length: number }[]) =>
      slices.map(({ offset, length }) => new Uint8Array(bytes.subarray(offset, offset + length)).buffer),
  };
  const tiff = await GeoTIFF.fromSource(source as unknown as Parameters<typeof GeoTIFF.fromSource>[0]);
  return tiff.getImage(0);
}

function transformOf(image: GeoTIFFImage, pixelIsPoint: boolean): GeoTransform | undefined {
  const tags = image.getFileDirectory();
  const [matrix, tie, size] = [
    tags.getValue('ModelTransformation'),
    tags.getValue('ModelTiepoint'),
    tags.getValue('ModelPixelScale'),
  ];
  let transform: GeoTransform;
  if (tie && size) transform = [tie[3] - tie[0] * size[0], size[0], 0, tie[4] + tie[1] * size[1], 0, -size[1]];
  else if (matrix) transform = [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]];
  else return undefined;
  if (pixelIsPoint) {
    transform[0] -= (transform[1] + transform[2]) / 2;
    transform[3] -= (transform[4] + transform[5]) / 2;
  }
  return transform;
}

function checkHoldsHeights(image: GeoTIFFImage, isScaled: boolean, file: string, notify: Notify): void {
  if (image.getBitsPerSample(0) > 8 || isScaled) return;
  const remedy = msg`Export the elevation itself, without “Use Renderer”.`;
  if (image.getSamplesPerPixel() >= 3) {
    throw new OmmgpsError('unsupported', msg`The TIFF is a colour picture, not a grid of heights.`, remedy, { file });
  }
  const message = msg`The terrain has only 8 bits a cell, so it may be a hillshade or a picture. If it is: ${remedy}`;
  notify(notice('warning', 'terrain-8-bit', message, { file }));
}

/** Decodes each tile or strip that the boxes touch, once, and no other. */
async function readBlocks(
  file: InputFile,
  image: GeoTIFFImage,
  noData: number,
  boxes: PixelBox[],
  sink: BlockSink,
): Promise<void> {
  const [width, height] = [image.getTileWidth(), image.getTileHeight()];
  const tags = image.getFileDirectory();
  if (!(width * height > 0 && width * height * image.getSamplesPerPixel() <= LIMITS.rasterCells)) {
    const problem = msg`The GeoTIFF is stored in blocks of ${width} by ${height} cells, beyond the limit of ${LIMITS.rasterCells / 1e6} million.`;
    throw new OmmgpsError('too-large', problem, msg`Export it again with tiling.`, { file: file.name });
  }
  const decoder = await blockDecoder(image);
  if (!decoder) {
    const problem = msg`The GeoTIFF’s compression (number ${String(tags.getValue('Compression'))}) is not read.`;
    throw new OmmgpsError('unsupported', problem, msg`Export it with LZW, Deflate, ZSTD, LERC or no compression.`, {
      file: file.name,
    });
  }
  const readSample = image.getReaderForSample(0);
  const pixelBytes = image.planarConfiguration === 1 ? image.getBytesPerPixel() : image.getSampleByteSize(0);
  const across = Math.ceil(image.getWidth() / width);

  for (const index of blocksUnder(boxes, image)) {
    const offset = Number(await tags.loadValueIndexed(image.isTiled ? 'TileOffsets' : 'StripOffsets', index));
    const byteCount = Number(await tags.loadValueIndexed(image.isTiled ? 'TileByteCounts' : 'StripByteCounts', index));
    // A sparse file leaves out blocks without data.
    if (byteCount === 0) continue;
    if (!(offset + byteCount <= file.bytes.length)) {
      throw new OmmgpsError(
        'truncated-input',
        msg`The GeoTIFF ends before it is complete.`,
        msg`Export or copy it again.`,
        {
          file: file.name,
        },
      );
    }
    const [x, y] = [index % across, Math.floor(index / across)];
    const view = new DataView((await image.getTileOrStrip(x, y, 0, decoder)).data);
    const [column, row] = [x * width, y * height];
    const block = {
      column,
      row,
      columns: Math.min(width, image.getWidth() - column),
      rows: Math.min(height, image.getHeight() - row),
    };
    sink(block, (c, r) => {
      const value = readSample.call(view, (r * width + c) * pixelBytes, true);
      return value === noData ? NaN : value;
    });
  }
}

function noDataOf(image: GeoTIFFImage, stated?: string): number {
  const value = parseFloat(stated ?? image.getFileDirectory().getValue('GDAL_NODATA') ?? '');
  return image.getSampleFormat(0) === FLOATING_POINT && image.getBitsPerSample(0) === 32 ? Math.fround(value) : value;
}

function blocksUnder(boxes: PixelBox[], image: GeoTIFFImage): Set<number> {
  const [width, height] = [image.getTileWidth(), image.getTileHeight()];
  const across = Math.ceil(image.getWidth() / width);
  const indexes = new Set<number>();
  for (const { column, row, columns, rows } of boxes) {
    const [endColumn, endRow] = [Math.min(column + columns, image.getWidth()), Math.min(row + rows, image.getHeight())];
    for (let y = Math.floor(Math.max(row, 0) / height); y * height < endRow; y++) {
      for (let x = Math.floor(Math.max(column, 0) / width); x * width < endColumn; x++) indexes.add(y * across + x);
    }
  }
  return indexes;
}

export const reader: Reader = {
  raster: async ({ file, beside, notify }) =>
    geoTiffRaster(file, worldFileOf(file, beside), notify, await auxiliaryOf(file, beside)),
};
