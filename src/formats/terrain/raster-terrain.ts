import { OmmgpsError } from '../../engine/errors';
import { boundsOverlap, type Bounds } from '../../engine/geodesy/bounds';
import { msg } from '../../engine/message';
import { notice, type Notice, type Notify } from '../../engine/notices';
import type { Terrain, TerrainGrid } from '../../engine/terrain/terrain';
import { LIMITS } from '../limits';
import { readControl, type ReadOptions } from '../read-options';
import { boundsOfBox, fitLattice } from './georeference';
import { placeRasters, type PlacedRaster } from './place-rasters';
import { boxesOverlap, withRim, type BlockSink, type PixelBox, type Raster, type RasterWindow } from './raster';

const BLOCK_PIXELS = 256;
/** No road lies outside these heights, so a value beyond them is a no-data code that the file does not declare. */
const [LOWEST_M, HIGHEST_M] = [-500, 8900];

interface Block extends RasterWindow {
  bounds: Bounds;
}

/** Reads the pixels that the area needs. Tiles on one pixel grid join without a seam; where rasters overlap, the finest wins. */
export async function terrainFromRasters(
  rasters: Raster[],
  area: Bounds[],
  options: ReadOptions,
  notify: Notify,
): Promise<Terrain> {
  const placed = await placeRasters(rasters, options, notify);
  const allowance = { cells: LIMITS.rasterCells };
  const wanted = placed.map((one) => blocksTouching(one, area, allowance));
  const blocks = wanted.map((list) =>
    list.map((block): Block => ({ ...block, heightM: new Float32Array(block.columns * block.rows).fill(NaN) })),
  );

  for (const source of placed) {
    const windows = placed.flatMap((owner, i) => windowsInto(source, owner, blocks[i]));
    if (windows.length > 0) await source.raster.read(windows, copyingSink(windows, source.heightUnitM));
  }
  const grids = placed.flatMap(({ georeference }, i) =>
    blocks[i]
      .filter(({ heightM }) => heightM.some((value) => !Number.isNaN(value)))
      .map((block): TerrainGrid => {
        const { bounds, columns, rows, heightM } = block;
        return { bounds, columns, rows, heightM, ...fitLattice(georeference, block, bounds) };
      }),
  );
  if (grids.length === 0 && area.length > 0 && placed.length > 0)
    notify(noHeights(placed[0], blocks.flat().length > 0));
  return { grids };
}

function noHeights({ raster, georeference }: PlacedRaster, overlaps: boolean): Notice {
  const [lonDeg, latDeg] = georeference.toLonLat(raster.columns / 2, raster.rows / 2);
  const cause = overlaps
    ? msg`It has no data there, or its values are not heights in the unit that was assumed. Check it and ${readControl('terrainUnit')}.`
    : msg`It lies around longitude ${lonDeg.toFixed(2)}, latitude ${latDeg.toFixed(2)}. Check its place and its coordinate system.`;
  return notice(
    'warning',
    'terrain-elsewhere',
    msg`The terrain gives no height under the track, and is not used. ${cause}`,
    { file: raster.name },
  );
}

/** Halves the raster until the parts are small, keeping those that meet the area. Each comes with a rim. */
function blocksTouching(
  { raster, georeference }: PlacedRaster,
  area: Bounds[],
  allowance: { cells: number },
): Omit<Block, 'heightM'>[] {
  const visit = (box: PixelBox, nearby: Bounds[]): Omit<Block, 'heightM'>[] => {
    const rimmed = withRim(box);
    const bounds = boundsOfBox(georeference, rimmed);
    const touched = bounds ? nearby.filter((other) => boundsOverlap(bounds, other)) : [];
    if (!bounds || touched.length === 0) return [];
    if (Math.max(box.columns, box.rows) > BLOCK_PIXELS) return halves(box).flatMap((half) => visit(half, touched));
    // Charged as a whole block at least, so that a sliver of a raster cannot make millions of them.
    allowance.cells -= Math.max(box.columns * box.rows, BLOCK_PIXELS * 16);
    if (allowance.cells >= 0) return [{ ...rimmed, bounds }];
    const problem = msg`The terrain under the track has more than the limit of ${LIMITS.rasterCells / 1e6} million cells.`;
    throw new OmmgpsError('too-large', problem, msg`Resample it: cells of 5 m are fine enough.`, { file: raster.name });
  };
  const turns = [-360, 0, 360].flatMap((turnDeg) =>
    area.map((box) => ({ ...box, westDeg: box.westDeg + turnDeg, eastDeg: box.eastDeg + turnDeg })),
  );
  return visit({ column: 0, row: 0, columns: raster.columns, rows: raster.rows }, turns);
}

function halves(box: PixelBox): PixelBox[] {
  const half = BLOCK_PIXELS * Math.ceil(Math.max(box.columns, box.rows) / BLOCK_PIXELS / 2);
  return box.columns > box.rows
    ? [
        { ...box, columns: half },
        { ...box, column: box.column + half, columns: box.columns - half },
      ]
    : [
        { ...box, rows: half },
        { ...box, row: box.row + half, rows: box.rows - half },
      ];
}

/** The blocks of `owner` that `source` has pixels for, counted in the pixels of `source`. They share their heights. */
function windowsInto(source: PlacedRaster, owner: PlacedRaster, blocks: Block[]): RasterWindow[] {
  const offset = blocks.length > 0 && pixelOffset(source, owner);
  if (!offset) return [];
  const whole = { column: 0, row: 0, columns: source.raster.columns, rows: source.raster.rows };
  return blocks
    .map((block) => ({ ...block, column: block.column + offset[0], row: block.row + offset[1] }))
    .filter((window) => boxesOverlap(window, whole));
}

/** Where the first pixel of `owner` lies in `source`, when the two are tiles of one pixel grid. */
function pixelOffset(source: PlacedRaster, owner: PlacedRaster): [number, number] | undefined {
  if (source === owner) return [0, 0];
  if (source.raster.crs !== owner.raster.crs) return undefined;
  const [a, b] = [source.transform, owner.transform];
  const sameSize =
    [1, 5].every((i) => Math.abs(a[i] / b[i] - 1) < 1e-7) && [a[2], a[4], b[2], b[4]].every((skew) => skew === 0);
  const offset = [(b[0] - a[0]) / a[1], (b[3] - a[3]) / a[5]];
  const aligned = offset.every((pixels) => Math.abs(pixels - Math.round(pixels)) < 0.01);
  return sameSize && aligned ? [Math.round(offset[0]), Math.round(offset[1])] : undefined;
}

function copyingSink(windows: RasterWindow[], heightUnitM: number): BlockSink {
  return (block, valueAt) => {
    for (const window of windows) {
      if (!boxesOverlap(window, block)) continue;
      const endColumn = Math.min(window.column + window.columns, block.column + block.columns);
      const endRow = Math.min(window.row + window.rows, block.row + block.rows);
      for (let row = Math.max(window.row, block.row); row < endRow; row++) {
        for (let column = Math.max(window.column, block.column); column < endColumn; column++) {
          const heightM = valueAt(column - block.column, row - block.row) * heightUnitM;
          const at = (row - window.row) * window.columns + column - window.column;
          if (heightM >= LOWEST_M && heightM <= HIGHEST_M && Number.isNaN(window.heightM[at]))
            window.heightM[at] = heightM;
        }
      }
    }
  };
}
