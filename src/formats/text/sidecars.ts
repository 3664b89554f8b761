import { firstTableOf, isFirstTable } from '../geodatabase-names';
import type { InputFile } from '../input-file';
import { peekText } from './decode';

/** What GIS programs keep beside a data file: attributes, CRS, code page, indexes, styles, metadata, overviews. */
const SIDECAR =
  /\.(dbf|shx|prj|qpj|cpg|cst|csvt|sbn|sbx|qix|fix|atx|ain|aih|ixs|mxs|qmd|qml|lyrx?|ovr|rrd|aux|tfw|tifw|wld|gpkg-(wal|shm|journal)|(shp|tiff?|aux|asc|csv)\.xml)$/i;
/** What Spark leaves in a folder of Parquet files. */
const SPARK_MARK = /(^|[\\/])(_(SUCCESS|(common_)?metadata|(started|committed)_\d+)|\.[^\\/]+\.crc)$/;
const LONGEST_BYTES = 65_536;

/** GDAL's KMZ starts with a document that only links to the others in it. */
function isKmzIndex({ name, bytes }: InputFile): boolean {
  const text = /\.kmz\/doc\.kml$/i.test(name) && bytes.length < LONGEST_BYTES ? peekText(bytes, LONGEST_BYTES) : '';
  return /<href>[^:<]+\.kml</.test(text) && !text.includes('Placemark');
}

export function isSidecar(file: InputFile): boolean {
  const isLaterTable = firstTableOf(file.name) !== undefined && !isFirstTable(file.name);
  return SIDECAR.test(file.name) || SPARK_MARK.test(file.name) || isLaterTable || isKmzIndex(file);
}

/** With its last slash. */
export function folderOf({ name }: InputFile): string {
  return name.slice(0, Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
}

function stem(name: string): string {
  return name.replace(/\.[^./\\]*$/, '').toLowerCase();
}

/** The file that has the same name as `main` but for its extension, in any letter case. */
export function sidecarOf(main: InputFile, files: InputFile[], ...extensions: string[]): InputFile | undefined {
  const names = extensions.map((extension) => `${stem(main.name)}.${extension}`);
  return files.find((file) => file !== main && file.bytes.length > 0 && names.includes(file.name.toLowerCase()));
}

/** The CRS in the .prj beside a file. */
export function prjOf(main: InputFile, files: InputFile[]): string | undefined {
  const prj = sidecarOf(main, files, 'prj');
  return (prj && peekText(prj.bytes, LONGEST_BYTES).replaceAll('\0', '').trim()) || undefined;
}
