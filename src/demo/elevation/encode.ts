import { crc32, deflateSync } from 'node:zlib';
import { writeArrayBuffer } from 'geotiff';
import type { Envelope } from '../../services/rest-types';
import type { Pixels } from './surface';

export function encodeTiff(
  { columns, rows, values }: Pixels,
  box: Envelope,
  crs: { code: number; geographic: boolean },
  noData: number,
): Buffer {
  const filled = values.map((value) => (Number.isNaN(value) ? noData : value));
  const tags = {
    width: columns,
    height: rows,
    ModelPixelScale: [(box.xmax - box.xmin) / columns, (box.ymax - box.ymin) / rows, 0],
    ModelTiepoint: [0, 0, 0, box.xmin, box.ymax, 0],
    GTModelTypeGeoKey: crs.geographic ? 2 : 1,
    GTRasterTypeGeoKey: 1,
    [crs.geographic ? 'GeographicTypeGeoKey' : 'ProjectedCSTypeGeoKey']: crs.code,
    GDAL_NODATA: `${noData}\0`,
  };
  return Buffer.from(writeArrayBuffer(filled, tags));
}

/** The stretched grey picture that an image service sends unless it is asked for values. */
export function encodePng({ columns, rows, values }: Pixels): Buffer {
  const valid = values.filter((value) => !Number.isNaN(value)).sort();
  const [least, range] = [valid[0], valid[valid.length - 1] - valid[0] || 1];
  const lines = Buffer.alloc(rows * (2 * columns + 1));
  values.forEach((value, i) => {
    // Each line starts with a filter byte, and each pixel is grey and alpha.
    if (!Number.isNaN(value)) lines.set([(255 * (value - least)) / range, 255], 2 * i + Math.floor(i / columns) + 1);
  });
  const uint32 = (value: number): Buffer => Buffer.from(Uint32Array.of(value).buffer).reverse();
  const chunk = (type: string, data: Buffer): Buffer => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([uint32(columns), uint32(rows), Buffer.of(8, 4, 0, 0, 0)])),
    chunk('IDAT', deflateSync(lines)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

const LONGEST_RUN = 32_767;
const END_OF_RUNS = -32_768;

/** LERC 1 at its plainest: a bit mask in literal runs, then one uncompressed block of the valid values. */
export function encodeLerc({ columns, rows, values }: Pixels): Buffer {
  const bytesOf = (...arrays: ArrayBufferView[]): Buffer =>
    Buffer.concat(arrays.map(({ buffer }) => Buffer.from(buffer)));
  const bits = Buffer.alloc(Math.ceil(values.length / 8));
  values.forEach((value, i) => (bits[i >> 3] |= Number.isNaN(value) ? 0 : 128 >> (i & 7)));
  const runs: Buffer[] = [];
  for (let start = 0; start < bits.length; start += LONGEST_RUN) {
    const run = bits.subarray(start, start + LONGEST_RUN);
    runs.push(bytesOf(Int16Array.of(run.length)), run);
  }
  const mask = Buffer.concat([...runs, bytesOf(Int16Array.of(END_OF_RUNS))]);
  const valid = values.filter((value) => !Number.isNaN(value));
  const largest = valid.reduce((a, b) => Math.max(a, b), valid[0] ?? 0);
  return Buffer.concat([
    Buffer.from('CntZImage '),
    bytesOf(Int32Array.of(11, 8, rows, columns), Float64Array.of(0)),
    bytesOf(Int32Array.of(0, 0, mask.length), Float32Array.of(1)),
    mask,
    bytesOf(Int32Array.of(1, 1, valid.byteLength + 1), Float32Array.of(largest), Uint8Array.of(0), valid),
  ]);
}
