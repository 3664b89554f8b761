// eslint-disable-next-line @typescript-eslint/no-unused-vars -- webpack reads it to find the chunks
declare let __webpack_public_path__: string;

/** Call before the first `import()`: a widget learns where it is hosted only from its props. */
export function loadChunksFrom(folderUrl: string): void {
  __webpack_public_path__ = `${folderUrl}dist/`;
}
