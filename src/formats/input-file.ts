/** A file's content. The name serves messages and pairs a shapefile's parts; it never decides the format. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
}
