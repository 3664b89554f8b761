/** A file's content. The name serves messages and pairs a shapefile's parts; it never decides the format. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
  /** @internal For an excerpt of a table: by each of its lines, from 1, that line's number in the whole file. */
  lineNumbers?: number[];
}
