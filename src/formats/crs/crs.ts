import { OmmgpsError } from '../../engine/errors';
import { msg, type Message } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { Crs, Projection, Transform } from './types';

export type { Crs, Projection, Transform };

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
  const refuse = (reason: Message, cause?: unknown): OmmgpsError => {
    const shown = code ?? `"${String(crs).trim().slice(0, 60)}"`;
    const remedy = msg`Give an EPSG or Esri code, WKT or a proj string that is known, or project the data to WGS 84 first.`;
    return new OmmgpsError('unsupported', msg`The coordinate system ${shown} ${reason}.`, remedy, { file, cause });
  };
  return proj4Projection(code ?? String(crs).trim(), refuse, (doubt) => {
    const text = msg`${doubt} For full accuracy, project the data to WGS 84 in a GIS first.`;
    notify?.(notice('warning', 'datum-shift', text, { file }));
  });
}

/** The result takes x and y, and gives longitude and latitude. */
export async function toWgs84(crs: Crs, file?: string, notify?: Notify): Promise<Transform> {
  return (await loadProjection(crs, file, notify)).toWgs84;
}

/** The result takes longitude and latitude, and gives x and y. */
export async function fromWgs84(crs: Crs, file?: string, notify?: Notify): Promise<Transform> {
  return (await loadProjection(crs, file, notify)).fromWgs84;
}
