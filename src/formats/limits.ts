/** Far above real use, and low enough to refuse a wrong or hostile file before it exhausts memory. */
export const LIMITS = {
  fileBytes: 2 ** 30,
  unpackedBytes: 2 ** 30,
  archiveEntries: 20_000,
  archiveDepth: 4,
  /** Nesting of JSON and XML. */
  documentDepth: 200,
  /** Terrain cells held at once, after windowing. */
  rasterCells: 100_000_000,
} as const;
