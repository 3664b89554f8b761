/** A browser's tab dies where Node would slow down, so it takes less. */
const inBrowser = !('process' in globalThis);

/** Far above real use, and low enough to refuse a wrong or hostile file before it exhausts memory. */
export const LIMITS = {
  fileBytes: 2 ** 30,
  /** JavaScript holds no string of 512 MB or more. */
  textBytes: (inBrowser ? 250 : 500) * 2 ** 20,
  unpackedBytes: 2 ** 30,
  archiveEntries: 20_000,
  archiveDepth: 4,
  /** Nesting of JSON and XML. */
  documentDepth: 200,
  tableColumns: 2000,
  /** Rows times columns: a few very long rows among many short ones would otherwise fill memory. */
  tableCells: inBrowser ? 50_000_000 : 200_000_000,
  /** A trip is matched whole. */
  tripRows: inBrowser ? 1_000_000 : 2_000_000,
  /** Terrain cells held at once, after windowing. */
  rasterCells: 100_000_000,
} as const;
