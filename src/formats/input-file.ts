/** A file's content. The name serves messages and pairs a shapefile's parts; it never decides the format. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
  /** @internal For an excerpt of a table: by each of its lines, from 1, that line's number in the whole file. */
  lineNumbers?: ArrayLike<number>;
}

/** A file's name without its folder and extension. An archive's only file, such as doc.kml, goes by the archive's. */
export function fileStem(file: string): string {
  const name =
    file
      .replace(/\/doc\.kml$/i, '')
      .split(/[/\\]/)
      .findLast(Boolean) ?? '';
  return name.replace(/(?<=.)\.[a-z]\w{0,7}$/i, '') || 'trip';
}
