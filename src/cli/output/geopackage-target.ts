import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { sqliteTables } from '../../formats/readers/geopackage/sqlite-tables';
import { LAYER_SPECS } from '../../reports/specs';
import { onPath } from '../file-error';

/** SQLite puts its version in the header of every file that it changes, and we put none there. */
function isAsWeWroteIt(path: string): boolean {
  const [header, descriptor] = [Buffer.alloc(100), openSync(path, 'r')];
  try {
    readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  return header.readUInt32BE(96) === 0;
}

function layerNames(path: string): string[] {
  const bytes = onPath(path, () => readFileSync(path));
  try {
    const contents = sqliteTables({ name: path, bytes }).get('gpkg_contents');
    return [...(contents?.rows() ?? [])].map(({ table_name: name }) => String(name));
  } catch {
    // What is no GeoPackage has no layers to lose.
    return [];
  }
}

/** A GIS adds layers to a GeoPackage, so users may expect the same of us. We replace it, and so refuse any but ours. */
export function checkReplaceable(path: string): void {
  const stats = onPath(path, () => statSync(path, { throwIfNoEntry: false }));
  if (!stats?.isFile()) return;
  // SQLite would apply the old file's log of changes to the new one.
  if (existsSync(`${path}-wal`)) {
    const remedy = msg`Close it there, or choose another name for the output.`;
    throw new OmmgpsError('io', msg`The GeoPackage is open in another program.`, remedy, { file: path });
  }
  const names = onPath(path, () => isAsWeWroteIt(path)) ? [] : layerNames(path);
  const others = names.filter((name) => !Object.hasOwn(LAYER_SPECS, name) && name !== 'layer_styles');
  if (others.length === 0) return;
  const problem = msg`The output would replace this GeoPackage, and its other layers would be lost: ${others.join(', ')}.`;
  throw new OmmgpsError('io', problem, msg`Choose another name for the output.`, { file: path });
}
