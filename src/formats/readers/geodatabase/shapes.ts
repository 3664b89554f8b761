import { densifyCurves, type CurvePoint } from '../../features/curves';
import { interleave, type SourceFeature } from '../../features/source-layer';
import type { Cursor } from './cursor';
import type { Grid } from './fields';

// Shape types and the bits of curves are those of Esri's "Extended Shape Buffer Format".

const POINTS = [1, 9, 11, 21, 52];
const MULTIPOINTS = [8, 18, 20, 28, 53];
const POLYLINES = [3, 10, 13, 23, 50];
const GENERAL_POLYLINE = 50;
const [HAS_CURVES, HAS_M, HAS_Z] = [1 << 29, 1 << 30, 1 << 31];
const [CIRCULAR_ARC, BEZIER, ELLIPTIC_ARC] = [1, 4, 5];
/** One byte that stands for M values that are all unknown. */
const NO_M = 0x42;

/** A count cannot be more than the bytes that are left, so a damaged one allocates nothing. */
function readCount(cursor: Cursor): number {
  const count = cursor.varUint();
  if (count > cursor.bytesLeft) throw new RangeError('A shape is larger than its row.');
  return count;
}

function skipNumbers(cursor: Cursor, count: number): void {
  for (let i = 0; i < count; i++) cursor.varUint();
}

function readVertices(cursor: Cursor, count: number, { originX, originY, stepsPerUnit }: Grid): Float64Array {
  const xy = new Float64Array(2 * count);
  for (let i = 0, column = 0, row = 0; i < xy.length; i += 2) {
    xy[i] = originX + (column += cursor.varInt()) / stepsPerUnit;
    xy[i + 1] = originY + (row += cursor.varInt()) / stepsPerUnit;
  }
  return xy;
}

/** The step to `end`, as Esri JSON would write it. */
function readCurve(cursor: Cursor, end: CurvePoint): unknown {
  const point = (): CurvePoint => [cursor.float64(), cursor.float64()];
  const kind = cursor.varUint();
  if (kind === BEZIER) return { b: [end, point(), point()] };
  if (kind === CIRCULAR_ARC) {
    const [given, bits] = [point(), cursor.int32()];
    // Empty, a straight line or a point.
    if (bits & (0x1 | 0x20 | 0x40)) return end;
    return bits & 0x80 ? { c: [end, given] } : { a: [end, given, bits & 0x10 ? 1 : 0, bits & 0x8 ? 0 : 1] };
  }
  if (kind !== ELLIPTIC_ARC) throw new RangeError('A curve is of no known kind.');
  const [centre, rotationRad, semiMajor, ratio] = [point(), cursor.float64(), cursor.float64(), cursor.float64()];
  const bits = cursor.int32();
  // Empty, a straight line, a point, or with its centre at one of its ends.
  if (bits & (0x1 | 0x40 | 0x80 | 0x200 | 0x400)) return end;
  return { a: [end, centre, bits & 0x1000 ? 1 : 0, bits & 0x800 ? 0 : 1, rotationRad, semiMajor, ratio] };
}

function readPolyline(cursor: Cursor, type: number, grid: Grid): Float64Array[] {
  const vertexCount = readCount(cursor);
  if (vertexCount === 0) return [];
  const partCount = readCount(cursor);
  const curveCount = (type & 0xff) === GENERAL_POLYLINE && type & HAS_CURVES ? readCount(cursor) : 0;
  skipNumbers(cursor, 4);
  const starts = [0];
  for (let part = 1; part < partCount; part++) starts.push(starts[part - 1] + cursor.varUint());
  if (starts[starts.length - 1] > vertexCount) throw new RangeError('A part is larger than its shape.');
  const xy = readVertices(cursor, vertexCount, grid);
  const ends = [...starts.slice(1), vertexCount];
  if (curveCount === 0) return starts.map((start, part) => xy.subarray(2 * start, 2 * ends[part]));

  if (type & HAS_Z) skipNumbers(cursor, vertexCount);
  if (type & HAS_M) skipNumbers(cursor, cursor.peek() === NO_M ? 1 : vertexCount);
  const vertex = (i: number): CurvePoint => [xy[2 * i], xy[2 * i + 1]];
  const steps: unknown[] = Array.from({ length: vertexCount }, (_, i) => vertex(i));
  for (let curve = 0; curve < curveCount; curve++) {
    const end = cursor.varUint() + 1;
    if (end >= vertexCount) throw new RangeError('A curve is beyond its shape.');
    steps[end] = readCurve(cursor, vertex(end));
  }
  return starts.map((start, part) => interleave(densifyCurves(steps.slice(start, ends[part]))));
}

/** Adds a stored geometry to a feature, without Z and M, and with its curves as short chords. */
export function addShape(feature: SourceFeature, cursor: Cursor, grid: Grid): void {
  const type = cursor.varUint();
  const kind = type & 0xff;
  if (POLYLINES.includes(kind)) feature.lines = readPolyline(cursor, type, grid);
  else if (POINTS.includes(kind)) {
    // Steps count from 1 here, and 0 is an empty point.
    const [column, row] = [cursor.varUint() - 1, cursor.varUint() - 1];
    if (column >= 0)
      feature.points = [grid.originX + column / grid.stepsPerUnit, grid.originY + row / grid.stepsPerUnit];
  } else if (MULTIPOINTS.includes(kind)) {
    const count = readCount(cursor);
    skipNumbers(cursor, count > 0 ? 4 : 0);
    feature.points = [...readVertices(cursor, count, grid)];
  } else if (kind !== 0) feature.hasPolygon = true;
}
