import { OmmgpsError } from '../../engine/errors';
import type { Notify } from '../../engine/notices';
import type { SourceLayer } from '../features/source-layer';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { prjOf } from '../sidecars';
import { sniff } from '../sniff';
import { findCoordinateColumns } from '../table/coordinate-columns';
import { readTable } from '../table/read-table';
import type { Table } from '../table/table';
import { decodeText } from '../text/decode';
import { parseXml } from '../text/xml';
import { gpxRows } from './gpx';
import { layerRows } from './layer-rows';
import { nmeaRows } from './nmea';
import type { Rows } from './rows';

async function xmlRows(text: string, name: string, notify: Notify): Promise<Rows> {
  const root = await parseXml(text, name);
  if (root.name === 'gpx') return gpxRows(root, name);
  if (/^(kml|Document|Folder|Placemark)$/.test(root.name)) return (await import('./kml')).kmlRows(root, name, notify);
  const problem = `This is XML of another kind (${root.name.slice(0, 40)}) than GPX or KML.`;
  throw new OmmgpsError('unknown-format', problem, 'Export it as GPX, KML, CSV or xlsx.', { file: name });
}

/** Columbus loggers write 160606 for a date, year first. */
function loggerDefaults({ names }: Table): ReadOptions {
  const isColumbus = names.slice(0, 5).join() === 'INDEX,TAG,DATE,TIME,LATITUDE N/S';
  return isColumbus ? { dateOrder: 'ymd', timeUnit: 'hhmmss', speedUnit: 'km/h' } : {};
}

/** A table's rows are fixes, unless it has no coordinates and each row is a whole line in WKT. */
async function tableRows(file: InputFile, options: ReadOptions, notify: Notify, crs?: string): Promise<Rows> {
  const table = await readTable(file, options, notify);
  const hasLines = table.columns.some((cells) => /^\s*(multi)?linestring/i.test(String(cells[0])));
  if (!hasLines || findCoordinateColumns(table, options))
    return { ...table, defaults: { crs, ...loggerDefaults(table) } };
  const [{ wktColumn, wktLayer }, { placeLayer }] = await Promise.all([
    import('../features/wkt-table'),
    import('../features/place-layer'),
  ]);
  const column = wktColumn(table, 'lines');
  return column === undefined
    ? table
    : layerRows(await placeLayer({ crs, ...wktLayer(table, column) }, options, notify), 'WKT', notify);
}

async function rowsOf(file: InputFile, options: ReadOptions, notify: Notify, beside: InputFile[]): Promise<Rows> {
  const { kind, format } = sniff(file);
  const text = (): string => decodeText(file, options, notify);
  const placedRows = async (layer: SourceLayer): Promise<Rows> =>
    layerRows(await (await import('../features/place-layer')).placeLayer(layer, options, notify), format, notify);
  switch (kind) {
    case 'table':
      return tableRows(file, options, notify, prjOf(file, beside));
    case 'nmea':
      return nmeaRows(text(), file.name, notify);
    case 'xml':
      return xmlRows(text(), file.name, notify);
    case 'json':
      return (await import('./json')).jsonRows(text(), file.name, options, notify);
    case 'shapes':
      return placedRows((await import('../features/shapefile')).shapefileLayer(file, beside, options, notify));
    case 'database':
      return placedRows((await import('../geopackage/geopackage')).geoPackageLayer(file, 'track', options, notify));
    default: {
      const isGnss = kind === 'observations' || kind === 'navigation';
      const remedy = isGnss
        ? 'Give RINEX files with --obs and --nav.'
        : 'Give CSV, xlsx, NMEA, GPX, KML, GeoJSON or Esri JSON.';
      throw new OmmgpsError('unknown-format', `This is not a table or a track: it looks like ${format}.`, remedy, {
        file: file.name,
      });
    }
  }
}

/** One unpacked file of any track format, as a table. A shapefile's other parts are looked for in `beside`. */
export async function readRows(
  file: InputFile,
  options: ReadOptions,
  notify: Notify,
  beside: InputFile[] = [],
): Promise<Rows> {
  const rows = await rowsOf(file, options, notify, beside);
  if (rows.rowCount > 0) return rows;
  const remedy = 'Export it again, and check that no filter leaves everything out.';
  throw new OmmgpsError('empty-input', 'The file has no rows of data.', remedy, { file: file.name });
}
