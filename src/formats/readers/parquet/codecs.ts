import { gunzipSync } from 'fflate';
import { decompress } from 'fzstd';
import { snappyUncompress, type Compressors } from 'hyparquet';
import { lz4Block } from '../../containers/lz4';

/** Hadoop puts each block's two sizes before it. Older writers used the same codec's name for a bare block. */
function hadoopLz4(packed: Uint8Array, size: number): Uint8Array {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const bytes = new Uint8Array(size);
  for (let from = 0, to = 0; from < packed.length;) {
    const [plainBytes, packedBytes] = from + 8 <= packed.length ? [view.getUint32(from), view.getUint32(from + 4)] : [];
    if (!(to + Number(plainBytes) <= size && from + 8 + Number(packedBytes) <= packed.length))
      return lz4Block(packed, size);
    bytes.set(lz4Block(packed.subarray(from + 8, (from += 8 + Number(packedBytes))), Number(plainBytes)), to);
    to += Number(plainBytes);
  }
  return bytes;
}

/** hyparquet's own package of these is WebAssembly. Each is given the size that it should unpack to. */
export const CODECS: Compressors = {
  UNCOMPRESSED: (bytes) => bytes,
  SNAPPY(packed, size) {
    const bytes = new Uint8Array(size);
    snappyUncompress(packed, bytes);
    return bytes;
  },
  GZIP: (packed, size) => gunzipSync(packed, { out: new Uint8Array(size) }),
  ZSTD: (packed, size) => decompress(packed, new Uint8Array(size)),
  LZ4: hadoopLz4,
  LZ4_RAW: lz4Block,
};
