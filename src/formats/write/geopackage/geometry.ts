import type { Layer } from '../../../reports/layer';
import { ByteWriter } from '../byte-writer';
import { pointAt, roundDegrees, roundMeasure } from '../values';

export const WGS84_ID = 4326;
const [POINT, LINE, MULTILINE, WITH_M] = [1, 2, 5, 2000];
const [LITTLE_ENDIAN, HAS_ENVELOPE] = [1, 2];

/** Least and greatest x, then least and greatest y, as GeoPackage orders them. */
export type GeoPackageEnvelope = [number, number, number, number];

export const emptyEnvelope = (): GeoPackageEnvelope => [Infinity, -Infinity, Infinity, -Infinity];

export function extend(envelope: GeoPackageEnvelope, other: GeoPackageEnvelope): void {
  include(envelope, other[0], other[2]);
  include(envelope, other[1], other[3]);
}

function include(envelope: GeoPackageEnvelope, x: number, y: number): void {
  if (x < envelope[0]) envelope[0] = x;
  if (x > envelope[1]) envelope[1] = x;
  if (y < envelope[2]) envelope[2] = y;
  if (y > envelope[3]) envelope[3] = y;
}

/** Spells rows' geometries: a short header, and then ISO well-known binary. */
export class GeometryWriter {
  /** Of the last geometry. */
  envelope = emptyEnvelope();
  private readonly out = new ByteWriter();

  /** Good until the next call. Null for a row without a position. */
  blob(layer: Layer, row: number): Uint8Array | null {
    const { out } = this;
    const { geometry, spec } = layer;
    const point = pointAt(layer, row);
    const paths = geometry.kind === 'polyline' ? geometry.paths[row] : [];
    if (!point && paths.length === 0) return null;
    this.envelope = emptyEnvelope();
    out.length = 0;
    out.text('GP\0');
    out.byte(point ? LITTLE_ENDIAN : LITTLE_ENDIAN | HAS_ENVELOPE);
    out.uint32(WGS84_ID);
    if (point) {
      this.start(POINT);
      this.vertex(point[0], point[1]);
    } else this.lines(paths, Boolean(spec.hasM));
    return out.written;
  }

  private vertex(x: number, y: number): void {
    include(this.envelope, x, y);
    this.out.float64(x);
    this.out.float64(y);
  }

  private start(type: number): void {
    this.out.byte(LITTLE_ENDIAN);
    this.out.uint32(type);
  }

  /** The envelope comes first, and is filled in last. */
  private lines(paths: Float64Array[], hasM: boolean): void {
    const { out, envelope } = this;
    const [dimensions, stride, envelopeAt] = [hasM ? WITH_M : 0, hasM ? 3 : 2, out.length];
    envelope.forEach(() => out.float64(0));
    this.start(MULTILINE + dimensions);
    out.uint32(paths.length);
    for (const path of paths) {
      this.start(LINE + dimensions);
      out.uint32(path.length / stride);
      for (let i = 0; i < path.length; i += stride) {
        this.vertex(roundDegrees(path[i]), roundDegrees(path[i + 1]));
        if (hasM) out.float64(roundMeasure(path[i + 2]));
      }
    }
    envelope.forEach((value, i) => out.view.setFloat64(envelopeAt + 8 * i, value, true));
  }
}
