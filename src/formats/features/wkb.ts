import { arcThrough, type CurvePoint } from './curves';
import type { SourceFeature } from './source-layer';

const [POINT, LINE, POLYGON, ARCS, JOINED_CURVES, CURVED_POLYGON, TRIANGLE] = [1, 2, 3, 8, 9, 10, 17];
/** Multipoints, multilines, multipolygons, mixed collections, multicurves, multisurfaces, polyhedra and TINs. */
const COLLECTIONS = [4, 5, 6, 7, 11, 12, 15, 16];
/** PostGIS sets these bits of the type. The ISO form adds 1000 for Z, 2000 for M and 3000 for both. */
const [HAS_Z, HAS_M, HAS_SRID] = [0x8000_0000, 0x4000_0000, 0x2000_0000];

function chordsOf(xy: Float64Array): Float64Array {
  const at = (i: number): CurvePoint => [xy[i], xy[i + 1]];
  const chords = [...xy.subarray(0, 2)];
  for (let i = 0; i + 5 < xy.length; i += 4) chords.push(...arcThrough(at(i), at(i + 2), at(i + 4)).flat());
  return Float64Array.from(chords);
}

/**
 * Adds a geometry in well-known binary to a feature, without Z and M, and gives the code of any CRS that it states.
 * Throws a RangeError when the bytes are no geometry.
 */
export function addWkb(feature: SourceFeature, bytes: Uint8Array): number | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  let srid: number | undefined;

  const addNext = (into: SourceFeature): void => {
    const littleEndian = view.getUint8(at++) === 1;
    const integer = (): number => view.getUint32((at += 4) - 4, littleEndian);
    const code = integer();
    if (code & HAS_SRID) srid = integer() || undefined;
    const [type, thousands] = [(code & 0xffff) % 1000, Math.floor((code & 0xffff) / 1000)];
    const vertexBytes = 8 * (2 + Math.ceil(thousands / 2) + (code & HAS_Z ? 1 : 0) + (code & HAS_M ? 1 : 0));
    const vertices = (count: number): Float64Array => {
      if (at + count * vertexBytes > bytes.length) throw new RangeError('The geometry is cut short.');
      const xy = new Float64Array(2 * count);
      for (let i = 0; i < xy.length; i += 2, at += vertexBytes) {
        xy[i] = view.getFloat64(at, littleEndian);
        xy[i + 1] = view.getFloat64(at + 8, littleEndian);
      }
      return xy;
    };
    const members = (): SourceFeature['lines'] => {
      const whole = { ...into, lines: [] };
      for (let left = integer(); left > 0; left--) addNext(whole);
      return whole.lines;
    };

    if (type === POINT) {
      // An empty point is written as NaN.
      const [x, y] = vertices(1);
      if (!Number.isNaN(x)) into.points.push(x, y);
    } else if (type === LINE) into.lines.push(vertices(integer()));
    else if (type === ARCS) into.lines.push(chordsOf(vertices(integer())));
    else if (type === JOINED_CURVES)
      into.lines.push(Float64Array.from(members().flatMap((xy, i) => [...xy.subarray(i > 0 ? 2 : 0)])));
    else if (COLLECTIONS.includes(type)) for (let left = integer(); left > 0; left--) addNext(into);
    else {
      if (type === CURVED_POLYGON) members();
      else if (type === POLYGON || type === TRIANGLE) for (let left = integer(); left > 0; left--) vertices(integer());
      else throw new RangeError(`There is no geometry of type ${type}.`);
      into.hasPolygon = true;
    }
  };
  addNext(feature);
  return srid;
}
