import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import type { InputFile } from '../../input-file';
import { emptyFeature, type SourceFeature } from '../../features/source-layer';

const HEADER_BYTES = 100;
const [POINT, POLYLINE, POLYGON, MULTIPOINT] = [1, 3, 5, 8];
const MULTIPATCH = 31;

/** One feature a record, without attributes. The layout is that of the ESRI Shapefile Technical Description (1998). */
export function shpFeatures({ name: file, bytes }: InputFile): SourceFeature[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const cutShort = (): OmmgpsError =>
    new OmmgpsError('truncated-input', msg`The shapefile ends before it is complete.`, msg`Export or copy it again.`, {
      file,
    });
  // Lengths are counted in 16-bit words.
  const end = bytes.length < HEADER_BYTES ? Infinity : 2 * view.getUint32(24);
  if (end > bytes.length) throw cutShort();

  const features: SourceFeature[] = [];
  for (let at = HEADER_BYTES; at + 8 <= end;) {
    const length = 2 * view.getUint32(at + 4);
    if (at + 8 + length > bytes.length) throw cutShort();
    const feature = readShape(new DataView(bytes.buffer, bytes.byteOffset + at + 8, length));
    if (!feature) {
      const problem = msg`Shape ${features.length + 1} is damaged.`;
      throw new OmmgpsError('bad-value', problem, msg`Run Repair Geometry on the shapefile, or export it again.`, {
        file,
      });
    }
    features.push(feature);
    at += 8 + length;
  }
  return features;
}

/** Undefined when the record does not hold what it says. */
function readShape(record: DataView): SourceFeature | undefined {
  const feature = emptyFeature({});
  const type = record.byteLength < 4 ? 0 : record.getUint32(0, true);
  if (type === 0) return feature;
  if (type > MULTIPATCH) return undefined;
  const count = (at: number): number => (at + 4 <= record.byteLength ? record.getUint32(at, true) : Infinity);

  // Types with Z add 10 and those with M add 20. Both keep the extra values after x and y.
  switch (type === MULTIPATCH ? POLYGON : type % 10) {
    case POLYGON:
      return { ...feature, hasPolygon: true };
    case POINT:
    case MULTIPOINT: {
      const xy = type % 10 === POINT ? vertices(record, 4, 1) : vertices(record, 40, count(36));
      return xy && { ...feature, points: [...xy] };
    }
    case POLYLINE: {
      const [parts, total] = [count(36), count(40)];
      const xy = vertices(record, 44 + 4 * parts, total);
      if (!xy) return undefined;
      for (let part = 0; part < parts; part++) {
        const [first, end] = [count(44 + 4 * part), part + 1 < parts ? count(48 + 4 * part) : total];
        if (first > end || end > total) return undefined;
        feature.lines.push(parts === 1 ? xy : xy.slice(2 * first, 2 * end));
      }
      return feature;
    }
    default:
      return undefined;
  }
}

function vertices(record: DataView, at: number, count: number): Float64Array | undefined {
  if (at + 16 * count > record.byteLength) return undefined;
  const xy = new Float64Array(2 * count);
  for (let i = 0; i < xy.length; i++) xy[i] = record.getFloat64(at + 8 * i, true);
  return xy;
}
