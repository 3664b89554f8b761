import type { Layer } from '../../../reports/layer';
import { ByteWriter } from '../byte-writer';
import { pathsAt, pointAt } from '../values';

export const WGS84_ID = 4326;
const [POINT, LINE, MULTILINE, WITH_M] = [1, 2, 5, 2000];
const [LITTLE_ENDIAN, HAS_ENVELOPE] = [1, 2];

/** Least and greatest x, then least and greatest y, as GeoPackage orders them. */
export type Envelope = [number, number, number, number];

export const emptyEnvelope = (): Envelope => [Infinity, -Infinity, Infinity, -Infinity];

export function extend(envelope: Envelope, [west, east, south, north]: Envelope): void {
  if (west < envelope[0]) envelope[0] = west;
  if (east > envelope[1]) envelope[1] = east;
  if (south < envelope[2]) envelope[2] = south;
  if (north > envelope[3]) envelope[3] = north;
}

/** Spells rows' geometries: a short header, and then ISO well-known binary. */
export class GeometryWriter {
  /** Of the last geometry. */
  envelope = emptyEnvelope();
  private readonly out = new ByteWriter();

  /** Good until the next call. Null for a row without a position. */
  blob(layer: Layer, row: number): Uint8Array | null {
    const { out } = this;
    const point = pointAt(layer, row);
    const paths = point ? [] : pathsAt(layer, row, true);
    if (!point && paths.length === 0) return null;
    this.envelope = emptyEnvelope();
    for (const path of point ? [[point]] : paths) for (const [x, y] of path) extend(this.envelope, [x, x, y, y]);

    out.length = 0;
    out.text('GP\0');
    out.byte(point ? LITTLE_ENDIAN : LITTLE_ENDIAN | HAS_ENVELOPE);
    out.uint32(WGS84_ID);
    if (point) this.start(POINT);
    for (const value of point ?? this.envelope) out.float64(value);
    if (!point) this.lines(paths, layer.spec.hasM ? WITH_M : 0);
    return out.written;
  }

  private start(type: number): void {
    this.out.byte(LITTLE_ENDIAN);
    this.out.uint32(type);
  }

  private lines(paths: number[][][], dimensions: number): void {
    this.start(MULTILINE + dimensions);
    this.out.uint32(paths.length);
    for (const path of paths) {
      this.start(LINE + dimensions);
      this.out.uint32(path.length);
      for (const vertex of path) for (const value of vertex) this.out.float64(value);
    }
  }
}
