import type { Wanted } from './source-layer';
import { sampleCells, type Table } from '../table/table';

const WKT = /^(?:SRID=\d+;\s*)?(?:MULTI)?(POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)\s*(?:ZM?|M)?\s*(?:\(|EMPTY)/i;
const GEOJSON = /^\{(?=[^]*coordinates)[^]*?["']type["']\s*:\s*["'](?:Multi)?(Point|LineString|Polygon)/;
const VERTEX_LIST = /^\[\s*\[\s*-?\d+\.\d+\s*,\s*-?\d+\.\d+/;
/** The byte order and the type, in either order, and at least one vertex. PostgreSQL puts \x before plain bytes. */
const WKB = /^(?:\\+x|0x)?(?:01(..)(0[0-3789b])00[\da-f]0|00[\da-f]000(0[0-3789b])(..))[\da-f]{32}/i;
const WKB_KINDS: Record<number, Wanted> = { 1: 'points', 4: 'points', 2: 'lines', 5: 'lines', 9: 'lines', 11: 'lines' };

function kindOf(cell: string | number): Wanted | 'other' | undefined {
  const text = String(cell).trimStart();
  const wkb = WKB.exec(text);
  const type = wkb ? Number.parseInt(wkb[1] ? wkb[2] + wkb[1] : wkb[3] + wkb[4], 16) % 1000 : NaN;
  if (type >= 1 && type <= 12) return WKB_KINDS[type] ?? 'other';
  const name = VERTEX_LIST.test(text) ? 'linestring' : (WKT.exec(text) ?? GEOJSON.exec(text))?.[1].toLowerCase();
  if (name === undefined) return undefined;
  return name === 'point' ? 'points' : name === 'linestring' ? 'lines' : 'other';
}

/** The first column whose cells are geometries of a kind, or of any kind. */
export function geometryColumn(table: Table, wanted?: Wanted): number | undefined {
  const fits = (cell: string | number): boolean => (wanted ? kindOf(cell) === wanted : kindOf(cell) !== undefined);
  const column = table.columns.findIndex((cells) => sampleCells(cells, 20).some(fits));
  return column < 0 ? undefined : column;
}
