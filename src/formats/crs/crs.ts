import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';

/** An EPSG or Esri code (bare, prefixed, or as an OGC URN or URL), WKT, or a proj string. */
export type Crs = string | number;

/** Easting or longitude always comes first, whatever order the CRS declares. A point that has no image gives NaN. */
export type Transform = (x: number, y: number) => [number, number];

export interface Projection {
  /** True when its coordinates are angles. */
  geographic: boolean;
  /** Metres in one unit of a projected CRS. */
  unitM: number;
  toWgs84: Transform;
  fromWgs84: Transform;
}

const WGS84_CODES = [4326, 4979];
const unchanged: Transform = (x, y) => [x, y];

/** The code that a CRS is given by, or undefined when it is given by a definition. */
export function crsCode(crs: Crs): number | undefined {
  const text = String(crs).trim();
  if (/^(?:[\w:/.]*[:/])?(?:CRS:?84h?|WGS[ _-]?(?:19)?84)$/i.test(text)) return 4326;
  const code = /^(?:[\w:/.+=-]*(?:EPSG|ESRI|WKID)(?:[\w:/.]*[:/#]|\s*[:=]?\s*))?(\d{3,6})$/i.exec(text);
  return code ? Number(code[1]) : undefined;
}

/** WGS 84 itself loads nothing. Any other CRS loads proj4, and the tables only if it needs them. */
export async function loadProjection(crs: Crs, file?: string, notify?: Notify): Promise<Projection> {
  const code = crsCode(crs);
  if (code !== undefined && WGS84_CODES.includes(code)) {
    return { geographic: true, unitM: NaN, toWgs84: unchanged, fromWgs84: unchanged };
  }
  const { proj4Projection } = await import('./projection');
  const { projection, datumWarning } = await proj4Projection(code ?? String(crs).trim(), (reason, cause) => {
    const shown = code ?? `"${String(crs).trim().slice(0, 60)}"`;
    const remedy = msg`Give an EPSG or Esri code, WKT or a proj string that is known, or project the data to WGS 84 first.`;
    return new OmmgpsError('unsupported', msg`The coordinate system ${shown} ${reason}.`, remedy, { file, cause });
  });
  if (datumWarning) {
    const message = msg`${datumWarning} For full accuracy, project the data to WGS 84 in a GIS first.`;
    notify?.(notice('warning', 'datum-shift', message, { file }));
  }
  return projection;
}

/** The result takes x and y, and gives longitude and latitude. */
export async function toWgs84(crs: Crs, file?: string, notify?: Notify): Promise<Transform> {
  return (await loadProjection(crs, file, notify)).toWgs84;
}

/** The result takes longitude and latitude, and gives x and y. */
export async function fromWgs84(crs: Crs, file?: string, notify?: Notify): Promise<Transform> {
  return (await loadProjection(crs, file, notify)).fromWgs84;
}
