import { OmmgpsError } from '../../engine/errors';
import type { Bounds } from '../../engine/geodesy/bounds';
import { distanceM } from '../../engine/geodesy/distance';
import { msg } from '../../engine/message';
import type { Projection } from '../../formats/crs/crs';
import { LIMITS } from '../../formats/limits';
import type { PixelBox } from '../../formats/terrain/raster';
import type { Envelope } from '../rest-types';

/** A north-up grid of pixels without end. `left` and `top` are the outer corner of pixel 0, 0. */
export interface PixelGrid {
  left: number;
  top: number;
  cellX: number;
  cellY: number;
}

/** One square of a grid that was cut into squares, with the pixels of it that are needed. */
export interface GridPiece {
  pieceColumn: number;
  pieceRow: number;
  needed: PixelBox;
}

/** Finer terrain shows kerbs and parked cars, and does nothing for a fix. */
export const FINEST_CELL_M = 4;
const RIM_PIXELS = 2;
const EDGE_SHARES = [0, 0.25, 0.5, 0.75, 1];

/** The area's boxes in the service's coordinates, cut to its extent. */
export function projectArea(area: Bounds[], { fromWgs84 }: Projection, extent?: Envelope): Envelope[] {
  return area.flatMap(({ westDeg, southDeg, eastDeg, northDeg }) => {
    const points = EDGE_SHARES.flatMap((u) =>
      EDGE_SHARES.map((v) => fromWgs84(westDeg + u * (eastDeg - westDeg), southDeg + v * (northDeg - southDeg))),
    );
    const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
    const box = {
      xmin: Math.max(Math.min(...xs), extent?.xmin ?? -Infinity),
      ymin: Math.max(Math.min(...ys), extent?.ymin ?? -Infinity),
      xmax: Math.min(Math.max(...xs), extent?.xmax ?? Infinity),
      ymax: Math.min(Math.max(...ys), extent?.ymax ?? Infinity),
    };
    return box.xmin <= box.xmax && box.ymin <= box.ymax ? [box] : [];
  });
}

/** True metres in one unit of the service's coordinates, going north from the box. */
export function metresPerUnit({ xmin, ymin }: Envelope, { toWgs84, geographic }: Projection): number {
  const step = geographic ? 1e-5 : 1;
  return distanceM(...toWgs84(xmin, ymin), ...toWgs84(xmin, ymin + step)) / step;
}

/** Whether the boxes are small enough to be held at this size of cell. */
export function fitsInMemory(boxes: Envelope[], cellX: number, cellY: number): boolean {
  const cells = boxes.reduce((sum, box) => sum + ((box.xmax - box.xmin) * (box.ymax - box.ymin)) / cellX / cellY, 0);
  return cells <= LIMITS.rasterCells / 5;
}

export function piecesUnder(boxes: Envelope[], grid: PixelGrid, columns: number, rows: number): GridPiece[] {
  const pieces = new Map<string, GridPiece>();
  for (const box of boxes) {
    const left = Math.floor((box.xmin - grid.left) / grid.cellX) - RIM_PIXELS;
    const right = Math.ceil((box.xmax - grid.left) / grid.cellX) + RIM_PIXELS;
    const top = Math.floor((grid.top - box.ymax) / grid.cellY) - RIM_PIXELS;
    const bottom = Math.ceil((grid.top - box.ymin) / grid.cellY) + RIM_PIXELS;
    if (!((right - left) * (bottom - top) <= LIMITS.rasterCells)) {
      const problem = msg`The trips cover too large an area for this terrain service.`;
      throw new OmmgpsError('too-large', problem, msg`Match fewer trips at a time, or use coarser terrain.`);
    }
    for (let pieceRow = Math.floor(top / rows); pieceRow * rows < bottom; pieceRow++) {
      for (let pieceColumn = Math.floor(left / columns); pieceColumn * columns < right; pieceColumn++) {
        const [column, row] = [Math.max(left, pieceColumn * columns), Math.max(top, pieceRow * rows)];
        const part = {
          column,
          row,
          columns: Math.min(right, (pieceColumn + 1) * columns) - column,
          rows: Math.min(bottom, (pieceRow + 1) * rows) - row,
        };
        const key = `${pieceRow}/${pieceColumn}`;
        pieces.set(key, { pieceColumn, pieceRow, needed: boxAround(part, pieces.get(key)?.needed ?? part) });
      }
    }
  }
  return [...pieces.values()];
}

function boxAround(a: PixelBox, b: PixelBox): PixelBox {
  const [column, row] = [Math.min(a.column, b.column), Math.min(a.row, b.row)];
  return {
    column,
    row,
    columns: Math.max(a.column + a.columns, b.column + b.columns) - column,
    rows: Math.max(a.row + a.rows, b.row + b.rows) - row,
  };
}

export function envelopeOf({ column, row, columns, rows }: PixelBox, { left, top, cellX, cellY }: PixelGrid): Envelope {
  return {
    xmin: left + column * cellX,
    ymin: top - (row + rows) * cellY,
    xmax: left + (column + columns) * cellX,
    ymax: top - row * cellY,
  };
}
