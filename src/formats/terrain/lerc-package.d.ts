/** Version 3 is the last in plain JavaScript, and has no typings. */
declare module 'lerc' {
  interface PixelBlock {
    width: number;
    height: number;
    /** One array a band. */
    pixels: (
      Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array
    )[];
    /** 0 for a pixel without data. Absent when every pixel has data. */
    mask?: Uint8Array | null;
  }
  const Lerc: { decode(blob: ArrayBufferLike, options?: { returnPixelInterleavedDims?: boolean }): PixelBlock };
  export default Lerc;
}
