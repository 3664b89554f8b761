import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import { notice } from '../../../engine/notices';
import type { Crs } from '../../crs/crs';
import type { DatabaseLayer } from '../../features/choose-layer';
import type { SourceLayer } from '../../features/source-layer';
import { nameForUser } from '../../geodatabase-names';
import { folderOf } from '../../text/sidecars';
import { asDamage } from '../damage';
import { databaseReader } from '../database';
import type { ReaderInput } from '../reader';
import { openTable, type GdbTable } from './table';

/** The geodatabase's own tables, and those behind its networks, topologies, rasters and attachments. */
const INTERNAL = /^(GDB_|(N|ND|T)_\d+_|fras_|AMD_|VAT_)|__ATTACH$/;

/** An unknown system is written as a GUID. A vertical one follows the horizontal after a comma, which is not WKT. */
function crsOf({ grid }: GdbTable): Crs | undefined {
  return grid && /^\w+\[/.test(grid.wkt) ? grid.wkt.replace(/,\s*VERTCS\[[^]*$/, '') : undefined;
}

function storedLayer(title: string, table: GdbTable, name: string): DatabaseLayer {
  const read = (most = Infinity): SourceLayer => {
    const features = [];
    for (const feature of table.rows()) if (features.push(feature) >= most) break;
    return { name, crs: crsOf(table), features };
  };
  return { title, count: table.rowCount, read };
}

/** `file` is the first table, which lists the others by the numbers in their files' names. */
function storedLayers({ file, beside, options, notify }: ReaderInput): DatabaseLayer[] {
  const [name, folder] = [nameForUser(file.name), folderOf(file)];
  const parts = new Map(
    beside
      .filter((part) => folderOf(part) === folder)
      .map((part) => [part.name.slice(folder.length).toLowerCase(), part.bytes]),
  );
  const stemOf = (id: number): string => `a${id.toString(16).padStart(8, '0')}`;
  const open = (id: number): GdbTable | undefined => {
    const [table, index] = [parts.get(`${stemOf(id)}.gdbtable`), parts.get(`${stemOf(id)}.gdbtablx`)];
    if (table && index) return openTable(table, index);
    const problem = msg`The file geodatabase lacks its file ${stemOf(id)}.${table ? 'gdbtablx' : 'gdbtable'}.`;
    throw new OmmgpsError('missing-input', problem, msg`Give the whole .gdb folder, or a zip of it.`, { file: name });
  };

  const layers: DatabaseLayer[] = [];
  const compressed: string[] = [];
  for (const { properties } of open(1)?.rows() ?? []) {
    const [id, title] = [Number(properties.ID), String(properties.Name)];
    if (INTERNAL.test(title)) continue;
    if (parts.has(`${stemOf(id)}.gdbtable.cdf`) || parts.has(`${stemOf(id)}.gdbtable.sdc`)) compressed.push(title);
    // The list can outlive a table's files.
    else if (parts.has(`${stemOf(id)}.gdbtable`) || parts.has(`${stemOf(id)}.gdbtablx`)) {
      const table = open(id);
      if (table) layers.push(storedLayer(title, table, name));
    }
  }
  if (compressed.length > 0) {
    const problem = msg`These layers are compressed, which is not read: ${compressed.join(', ')}.`;
    const remedy = msg`Run Uncompress File Geodatabase Data in ArcGIS Pro.`;
    const isWanted = compressed.some((title) => title.toLowerCase() === options.layer?.toLowerCase());
    if (isWanted || layers.length === 0) throw new OmmgpsError('unsupported', problem, remedy, { file: name });
    notify(notice('warning', 'layers-skipped', msg`${problem} ${remedy}`, { file: name }));
  }
  if (layers.length > 0) return layers;
  const problem = msg`The file geodatabase holds no feature class or table.`;
  throw new OmmgpsError('unsupported', problem, msg`Export a raster as GeoTIFF.`, { file: name });
}

export const reader = databaseReader({
  format: 'file geodatabase',
  layers: storedLayers,
  explain: (cause, file) => asDamage(cause, msg`file geodatabase`, file),
});
