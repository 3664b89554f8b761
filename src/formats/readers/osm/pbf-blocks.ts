import { unzlibSync } from 'fflate';
import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import { lz4Block } from '../../containers/lz4';
import type { InputFile } from '../../input-file';
import { eachField } from '../protobuf';

// The layout is that of fileformat.proto and osmformat.proto, in the OpenStreetMap wiki's "PBF Format".

const LARGEST_BLOCK_BYTES = 2 ** 25;
const UNDERSTOOD_FEATURES = ['OsmSchema-V0.6', 'DenseNodes', 'LocationsOnWays'];

export interface PbfBlocks {
  /** Each unpacks one block of data. */
  blocks: (() => Uint8Array)[];
  /** True when every node comes before the first way. */
  isSorted: boolean;
}

function unsupported(what: string, file: string): OmmgpsError {
  const problem = msg`The OpenStreetMap file uses a feature that is not read (${what}).`;
  return new OmmgpsError('unsupported', problem, msg`Download a plain extract of the map as it is today.`, { file });
}

/** fflate does not check a stream's Adler-32 (RFC 1950), and one changed byte can move every node after it. */
function inflate(packed: Uint8Array, size: number): Uint8Array {
  const bytes = unzlibSync(packed, { out: new Uint8Array(size) });
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; low %= 65_521, high %= 65_521) {
    for (const end = Math.min(at + 2048, bytes.length); at < end; at++) high += low += bytes[at];
  }
  const stated = new DataView(packed.buffer, packed.byteOffset, packed.length).getUint32(packed.length - 4);
  if (stated !== high * 2 ** 16 + low) throw new RangeError('A block fails its checksum.');
  return bytes;
}

function unpackBlob(blob: Uint8Array, file: string): Uint8Array {
  const parts: { size: number; field?: number; data?: Uint8Array } = { size: 0 };
  eachField(blob, (field, pbf) => {
    if (field === 2) parts.size = pbf.readVarint();
    else Object.assign(parts, { field, data: pbf.readBytes() });
  });
  const { size, field, data } = parts;
  if (!data || size > LARGEST_BLOCK_BYTES) throw new RangeError('A block is impossible.');
  if (field === 1) return data;
  if (field === 3) return inflate(data, size);
  if (field === 6) return lz4Block(data, size);
  throw unsupported(field === 7 ? 'ZSTD' : 'LZMA', file);
}

export function pbfBlocks({ name, bytes }: InputFile): PbfBlocks {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const found: PbfBlocks = { blocks: [], isSorted: false };
  let at = 0;
  const take = (length: number): Uint8Array => {
    if (at + length > bytes.length) throw new RangeError('A block runs beyond the file.');
    return bytes.subarray(at, (at += length));
  };
  while (at < bytes.length) {
    const header = { type: '', size: 0 };
    eachField(take(4 + view.getUint32(at)).subarray(4), (field, pbf) => {
      if (field === 1) header.type = pbf.readString();
      else if (field === 3) header.size = pbf.readVarint();
    });
    const blob = take(header.size);
    if (header.type === 'OSMData') found.blocks.push(() => unpackBlob(blob, name));
    else if (header.type !== 'OSMHeader') throw new RangeError('A block is of no known type.');
    else {
      const isFirst = found.blocks.length === 0;
      found.isSorted = false;
      eachField(unpackBlob(blob, name), (field, pbf) => {
        const feature = field === 4 || field === 5 ? pbf.readString() : '';
        if (field === 4 && !UNDERSTOOD_FEATURES.includes(feature)) throw unsupported(feature.slice(0, 40), name);
        if (feature === 'Sort.Type_then_ID') found.isSorted = isFirst;
      });
    }
  }
  return found;
}
