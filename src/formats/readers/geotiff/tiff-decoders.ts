import { unzlibSync } from 'fflate';
import { BaseDecoder, getDecoder, type GeoTIFFImage } from 'geotiff';
import { expandLzw } from './tiff-lzw';

const COMPRESSION = { none: 1, lzw: 5, deflate: 8, oldDeflate: 32946, packBits: 32773, lerc: 34887, zstd: 50000 };
const [HORIZONTAL_PREDICTOR, FLOATING_POINT_PREDICTOR] = [2, 3];

type Parameters = ConstructorParameters<typeof BaseDecoder>[0];
type Expand = (bytes: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** Leaves the predictor to geotiff, and always gives little-endian samples. */
class BlockDecoder extends BaseDecoder {
  constructor(
    parameters: Parameters,
    private readonly expand: Expand,
    private readonly swapBytes: number,
  ) {
    super(parameters);
  }

  override async decodeBlock(buffer: ArrayBufferLike): Promise<ArrayBufferLike> {
    const bytes = new Uint8Array(await this.expand(new Uint8Array(buffer)));
    if (this.swapBytes > 1)
      for (let at = 0; at < bytes.length; at += this.swapBytes) bytes.subarray(at, at + this.swapBytes).reverse();
    return bytes.buffer;
  }

  /** geotiff has no horizontal predictor for 64-bit samples. */
  override async decode(buffer: ArrayBufferLike): Promise<ArrayBufferLike> {
    const { predictor, bitsPerSample, planarConfiguration, tileWidth } = this.parameters;
    const bits = [bitsPerSample].flat() as number[];
    if (predictor !== HORIZONTAL_PREDICTOR || bits[0] !== 64) return super.decode(buffer);
    const samples = new BigUint64Array(await this.decodeBlock(buffer));
    const stride = planarConfiguration === 1 ? bits.length : 1;
    for (let i = 0; i < samples.length; i++) if (i % (tileWidth * stride) >= stride) samples[i] += samples[i - stride];
    return samples.buffer;
  }
}

/**
 * Undefined for a compression that we do not read. geotiff's own decoders will not do: those for ZSTD and LERC need
 * WebAssembly, LERC's drops the mask of missing pixels, and all of them misread big-endian files that use a predictor.
 */
export async function blockDecoder(image: GeoTIFFImage): Promise<BaseDecoder | undefined> {
  const tags = image.getFileDirectory();
  const compression = tags.getValue('Compression') ?? COMPRESSION.none;
  const parameters = {
    tileWidth: image.getTileWidth(),
    tileHeight: image.getTileHeight(),
    planarConfiguration: image.planarConfiguration,
    bitsPerSample: Array.from({ length: image.getSamplesPerPixel() }, (_, band) => image.getBitsPerSample(band)),
    predictor: (await tags.loadValue('Predictor')) ?? 1,
  };
  const expand = await expander(compression, image, parameters);
  const isNative =
    image.littleEndian || compression === COMPRESSION.lerc || parameters.predictor === FLOATING_POINT_PREDICTOR;
  const bits = image.getBitsPerSample(0);
  return expand && new BlockDecoder(parameters, expand, isNative || bits % 8 !== 0 ? 1 : bits / 8);
}

async function expander(compression: number, image: GeoTIFFImage, parameters: Parameters): Promise<Expand | undefined> {
  // A buffer of the size that the tags promise keeps a block from growing without bound.
  const blockBytes = parameters.tileWidth * parameters.tileHeight * image.getBytesPerPixel();
  switch (compression) {
    case COMPRESSION.none:
      return (bytes) => bytes;
    case COMPRESSION.deflate:
    case COMPRESSION.oldDeflate:
      return (bytes) => unzlibSync(bytes, { out: new Uint8Array(blockBytes) });
    case COMPRESSION.zstd:
      return (await import('fzstd')).decompress;
    case COMPRESSION.lerc:
      return lercExpander(image);
    case COMPRESSION.lzw:
      return (bytes) => expandLzw(bytes, blockBytes);
    case COMPRESSION.packBits: {
      const decoder = await getDecoder(compression, parameters);
      return async (bytes) => new Uint8Array(await decoder.decodeBlock(bytes.buffer));
    }
    default:
      return undefined;
  }
}

async function lercExpander(image: GeoTIFFImage): Promise<Expand> {
  const { decodeLerc } = await import('../../terrain/lerc');
  const outerCompression = (await image.getFileDirectory().loadValue('LercParameters'))?.[1];
  const unwrap =
    outerCompression === 2 ? (await import('fzstd')).decompress : outerCompression === 1 ? unzlibSync : undefined;
  return (bytes) => {
    const { pixels, mask } = decodeLerc(unwrap ? unwrap(bytes) : bytes);
    const [values] = pixels;
    // libtiff masks only NaN, so only floating-point data has a mask.
    if (mask)
      for (let i = 0; i < values.length; i++) if (!mask[Math.floor((i * mask.length) / values.length)]) values[i] = NaN;
    return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  };
}
