import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { readControl, type ReadOptions } from '../read-options';
import { loadProjection, type Crs, type Projection } from './crs';

/** Some data over the Pacific counts longitude from 0 to 360. */
export function fitsDegrees(x: number, y: number): boolean {
  return Math.abs(y) <= 90 && x >= -181 && x <= 360;
}

/**
 * The file's own CRS, else the user's, else WGS 84: the first that suits the coordinates, since many programs label
 * everything WGS 84. `beyondDegrees` is one of the coordinates when they cannot be degrees.
 */
export async function chooseProjection(
  { name: file, crs }: { name: string; crs?: Crs },
  beyondDegrees: [number, number] | undefined,
  options: ReadOptions,
  notify: Notify,
): Promise<Projection> {
  const suits = (projection: Projection): boolean => projection.geographic === (beyondDegrees === undefined);
  try {
    const stated = crs === undefined ? undefined : await loadProjection(crs, file, notify);
    if (stated && suits(stated)) return stated;
  } catch (error) {
    if (options.crs === undefined) throw error;
  }
  const given = options.crs === undefined ? undefined : await loadProjection(options.crs, file, notify);
  if (given && suits(given)) return given;
  if (beyondDegrees) throw notDegrees(file, crs !== undefined, beyondDegrees);

  if (crs !== undefined) {
    const message = msg`The coordinates are degrees, unlike the coordinate system that the file names. They were read as WGS 84.`;
    notify(notice('assumption', 'degrees-assumed', message, { file }));
  }
  return loadProjection(4326);
}

function notDegrees(file: string, labelledDegrees: boolean, [x, y]: [number, number]): OmmgpsError {
  if (Math.abs(x) <= 90 && Math.abs(y) <= 180) {
    const problem = msg`Latitude and longitude seem to be swapped: (${x}, ${y}) has a latitude beyond 90°.`;
    return new OmmgpsError('bad-value', problem, msg`Export the layer again with longitude first.`, { file });
  }
  const lack = labelledDegrees
    ? msg`although the file says that they are`
    : msg`and the file names no coordinate system`;
  const remedy = msg`Set ${readControl('crs')} to their EPSG code, or give the layer’s .prj file with it.`;
  return new OmmgpsError('ambiguous', msg`Coordinates such as (${x}, ${y}) are not degrees, ${lack}.`, remedy, {
    file,
  });
}
