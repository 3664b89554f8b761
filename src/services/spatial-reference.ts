import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';
import { notice, type Notify } from '../engine/notices';
import { loadProjection, type Crs, type Projection } from '../formats/crs/crs';
import { esriCrs } from '../formats/readers/json/esri-json';
import type { SpatialReference } from './rest-types';

export interface KnownProjection extends Projection {
  spatialReference: SpatialReference;
  crs: Crs;
}

/** A service's own spatial reference where we can project to it. Otherwise WGS 84, and the server does the work. */
export async function knownProjection(
  stated: SpatialReference | undefined,
  file: string,
  notify: Notify,
): Promise<KnownProjection> {
  const crs = esriCrs(stated);
  try {
    if (stated && crs) return { ...(await loadProjection(crs, file, notify)), spatialReference: stated, crs };
  } catch (error) {
    if (!(error instanceof OmmgpsError)) throw error;
    const message = msg`${error.text.problem} WGS 84 is used instead, and the server projects it.`;
    notify(notice('assumption', 'server-projects', message, { file }));
  }
  return { ...(await loadProjection(4326)), spatialReference: { wkid: 4326 }, crs: 4326 };
}

/** The value of a parameter such as `outSR`. */
export function referenceParam(reference: SpatialReference): string {
  return String(reference.wkid ?? reference.latestWkid ?? JSON.stringify(reference));
}
