import type { ReadOptions } from '../read-options';
import type { Crs } from '../crs/crs';

/** As GDAL has it: x = [0] + column·[1] + row·[2], and y = [3] + column·[4] + row·[5], at a pixel's outer corner. */
export type GeoTransform = [number, number, number, number, number, number];

/** A rectangle of pixels. It may reach beyond the raster. */
export interface PixelBox {
  column: number;
  row: number;
  columns: number;
  rows: number;
}

export interface RasterWindow extends PixelBox {
  heightM: Float32Array;
}

/** Receives a raster's values, a rectangle at a time. `valueAt` counts from the rectangle's corner. NaN is no data. */
export type BlockSink = (block: PixelBox, valueAt: (column: number, row: number) => number) => void;

/** A source of heights whose pixels are decoded only when asked for. */
export interface Raster {
  name: string;
  /** Absent when the source states none. */
  crs?: Crs;
  /** Metres in one unit of the transform, where the source states it apart from its CRS. */
  mapUnitM?: number;
  /** Metres in one unit of height. Absent when the source does not say. */
  heightUnitM?: number;
  columns: number;
  rows: number;
  transform: GeoTransform;
  /** Passes on blocks that together cover at least the given boxes, as far as the raster has data there. */
  read(boxes: PixelBox[], sink: BlockSink): Promise<void>;
}

export const HEIGHT_UNIT_M: Record<NonNullable<ReadOptions['terrainUnit']>, number> = {
  m: 1,
  ft: 0.3048,
  'us-ft': 1200 / 3937,
};

/** Metres in a unit of height named as GDAL, Esri or EPSG name it, or undefined for any other name. */
export function heightUnitM(name: string | undefined): number | undefined {
  const unit = name?.trim().toLowerCase() ?? '';
  if (/^(m|met(er|re)s?)$/.test(unit)) return 1;
  if (/^(dm|decimet(er|re)s?)$/.test(unit)) return 0.1;
  if (/^(cm|centimet(er|re)s?)$/.test(unit)) return 0.01;
  if (/^(mm|millimet(er|re)s?)$/.test(unit)) return 0.001;
  if (!/ft|f(oo|ee)t/.test(unit)) return undefined;
  return /us|survey/.test(unit) ? HEIGHT_UNIT_M['us-ft'] : HEIGHT_UNIT_M.ft;
}

/** A raster of values that are already in memory, row by row, with NaN for no data. */
export function memoryRaster(description: Omit<Raster, 'read'>, values: ArrayLike<number>): Raster {
  const { columns, rows } = description;
  return {
    ...description,
    read: async (_, sink) =>
      sink({ column: 0, row: 0, columns, rows }, (column, row) => values[row * columns + column]),
  };
}

export function boxesOverlap(a: PixelBox, b: PixelBox): boolean {
  return (
    a.column < b.column + b.columns &&
    b.column < a.column + a.columns &&
    a.row < b.row + b.rows &&
    b.row < a.row + a.rows
  );
}

/** The box and one more pixel all round, which bilinear interpolation needs at its edge. */
export function withRim({ column, row, columns, rows }: PixelBox): PixelBox {
  return { column: column - 1, row: row - 1, columns: columns + 2, rows: rows + 2 };
}
