import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import type { InputFile } from '../../input-file';
import { emptyFeature, type SourceFeature } from '../../features/source-layer';

const HEADER_BYTES = 100;
const [POINT, POLYLINE, POLYGON, MULTIPOINT] = [1, 3, 5, 8];
const MULTIPATCH = 31;
const RECORD_HEADER_BYTES = 8;

const viewOf = ({ bytes }: InputFile): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Places and lengths are counted in 16-bit words. */
const bytesAt = (view: DataView, at: number): number => 2 * view.getUint32(at);

function cutShort({ name: file }: InputFile): OmmgpsError {
  const problem = msg`The shapefile ends before it is complete.`;
  return new OmmgpsError('truncated-input', problem, msg`Export or copy it again.`, { file });
}

/** Where each record starts, if they follow one another. */
function successivePlaces(shp: InputFile): number[] {
  const view = viewOf(shp);
  const places: number[] = [];
  for (
    let at = HEADER_BYTES;
    at + RECORD_HEADER_BYTES <= bytesAt(view, 24);
    at += RECORD_HEADER_BYTES + bytesAt(view, at + 4)
  )
    places.push(at);
  return places;
}

/**
 * Where each record starts, by the .shx. An editor writes a shape that grew at the file's end, and leaves a gap after
 * one that shrank. Undefined for an index that is not this file's.
 */
function indexedPlaces(shp: InputFile, shx: InputFile): number[] | undefined {
  const [view, index] = [viewOf(shp), viewOf(shx)];
  if (index.byteLength < HEADER_BYTES || bytesAt(index, 24) > index.byteLength) return undefined;
  const places: number[] = [];
  let bytesLeft = view.byteLength;
  for (let entry = HEADER_BYTES; entry + 8 <= bytesAt(index, 24); entry += 8) {
    const [at, length] = [bytesAt(index, entry), bytesAt(index, entry + 4)];
    const fits = at >= HEADER_BYTES && at + RECORD_HEADER_BYTES + length <= view.byteLength;
    if (!fits || bytesAt(view, at + 4) !== length || (bytesLeft -= length) < 0) return undefined;
    places.push(at);
  }
  return places;
}

/** One feature a record, without attributes. The layout is that of the ESRI Shapefile Technical Description (1998). */
export function shpFeatures(shp: InputFile, shx?: InputFile): SourceFeature[] {
  const { name: file, bytes } = shp;
  const view = viewOf(shp);
  if (bytes.length < HEADER_BYTES || bytesAt(view, 24) > bytes.length) throw cutShort(shp);
  const indexed = shx && indexedPlaces(shp, shx);
  const damaged = (shape: number): OmmgpsError => {
    const repair = msg`Run Repair Geometry on the shapefile, or export it again.`;
    const remedy = indexed ? repair : msg`If it has been edited, give its .shx with it. ${repair}`;
    return new OmmgpsError('bad-value', msg`Shape ${shape + 1} is damaged.`, remedy, { file });
  };
  return (indexed ?? successivePlaces(shp)).map((at, shape) => {
    const [start, length] = [at + RECORD_HEADER_BYTES, bytesAt(view, at + 4)];
    const feature =
      start + length <= bytes.length && readShape(new DataView(bytes.buffer, bytes.byteOffset + start, length));
    if (!feature) throw damaged(shape);
    return feature;
  });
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
