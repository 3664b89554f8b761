import { OmmgpsError } from '../../engine/errors';
import type { Notify } from '../../engine/notices';
import type { SourceLayer } from '../features/source-layer';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { prjOf } from '../text/sidecars';
import { sniff } from '../catalogue/sniff';
import { findCoordinateColumns } from '../table/coordinate-columns';
import { geometryColumn } from '../features/geometry-column';
import { readTable } from '../readers/table/read-table';
import { sampleCells, type Table } from '../table/table';
import { decodeText } from '../text/decode';
import { parseXml } from '../text/xml';
import { gpxRows } from '../readers/gpx/rows';
import { layerRows } from '../features/layer-rows';
import { nmeaRows } from '../readers/nmea/nmea';
import type { Rows } from '../table/rows';

async function xmlRows(text: string, name: string, notify: Notify): Promise<Rows> {
  const root = await parseXml(text, name);
  if (root.name === 'gpx') return gpxRows(root, name);
  if (root.name === 'TrainingCenterDatabase') return (await import('../readers/tcx')).tcxRows(root, name);
  if (/^(kml|Document|Folder|Placemark)$/.test(root.name)) return (await import('../readers/kml/rows')).kmlRows(root, name, notify);
  const problem = `This is XML of another kind (${root.name.slice(0, 40)}) than GPX, KML or TCX.`;
  throw new OmmgpsError('unknown-format', problem, 'Export it as GPX, KML, CSV or xlsx.', { file: name });
}

/** Columbus loggers write 160606 for a date, year first. */
function loggerDefaults({ names }: Table): ReadOptions {
  const isColumbus = names.slice(0, 5).join() === 'INDEX,TAG,DATE,TIME,LATITUDE N/S';
  return isColumbus ? { dateOrder: 'ymd', timeUnit: 'hhmmss', speedUnit: 'km/h' } : {};
}

/** A table's rows are fixes, unless it has no coordinates and each row is a whole line. */
async function tableRows(file: InputFile, options: ReadOptions, notify: Notify, crs?: string): Promise<Rows> {
  const table = await readTable(file, options, notify);
  const rows = { ...table, defaults: { crs, ...loggerDefaults(table) } };
  const [points, lines] = [geometryColumn(table, 'points'), geometryColumn(table, 'lines')];
  const column = points ?? lines;
  if (column === undefined || options.columns?.position === '') return rows;
  const found = findCoordinateColumns(table, options);
  // Plain WKT points are read with the other forms of position, which allow for latitude first.
  const statesCrs = /^\s*SRID=/i.test(String(sampleCells(table.columns[column], 1)[0]));
  if (found && !(statesCrs && 'position' in found && found.position === column)) return rows;

  const [{ cellLayer }, { placeLayer }] = await Promise.all([
    import('../features/geometry-cells'),
    import('../features/place-layer'),
  ]);
  const layer = await placeLayer({ crs, ...cellLayer(table, column, points !== undefined) }, options, notify);
  if (points === undefined) return layerRows(layer, table.format, notify);
  const axis = (at: number): Float64Array => Float64Array.from(layer.features, (feature) => feature.points[at]);
  return { ...rows, geometry: { lonDeg: axis(0), latDeg: axis(1) } };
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
    case 'vbox':
      return (await import('../readers/vbox')).vboxRows(text(), file.name, options, notify);
    case 'xml':
      return xmlRows(text(), file.name, notify);
    case 'json':
      return (await import('../readers/json/json')).jsonRows(text(), file.name, options, notify);
    case 'shapes':
      return placedRows((await import('../readers/shapefile/shapefile')).shapefileLayer(file, beside, options, notify));
    case 'database':
      return placedRows((await import('../readers/geopackage/geopackage')).geoPackageLayer(file, 'track', options, notify));
    default: {
      const isGnss = kind === 'observations' || kind === 'navigation';
      const remedy = isGnss
        ? 'Give RINEX files as observations (--obs) and satellite orbits (--nav).'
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
