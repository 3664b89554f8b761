const { resolve } = require('node:path');

/** `resolve.alias` for every bundle that reads terrain. */
module.exports = {
  // geotiff's ZSTD decoder is WebAssembly. src/formats/readers/geotiff/tiff-decoders.ts decodes with fzstd and fflate instead.
  zstddec: false,
  pako: false,
  // Only geotiff's worker pool needs it, and we use none.
  'web-worker': false,
  rfc4648: resolve(__dirname, '../src/formats/terrain/native-base64.ts'),
};
