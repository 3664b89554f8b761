import { emptyFeature, type SourceFeature } from '../../features/source-layer';
import { Cursor } from './cursor';
import { readCell, readSchema, type Grid, type Schema } from './fields';
import { addShape } from './shapes';

const BLOCK_ROWS = 1024;
const INDEX_HEADER_BYTES = 16;
/** ArcGIS Pro 3.2 brought a version with 64-bit object ids. */
const [VERSION, WIDE_VERSION] = [3, 4];
const WIDE_BITMAP = { headerBytes: 22, bytes: 32_768, sectionBytes: 22 + 32_768 + 52 };

export interface GdbTable {
  rowCount: number;
  grid?: Grid;
  rows(): Generator<SourceFeature>;
}

/** A block of object ids that are all unused is left out of the index, and a bitmap says which blocks are in. */
function storedBlocks(trailer: Cursor, version: number, blockCount: number): number[] {
  let bitmap: Uint8Array = new Uint8Array();
  if (version === VERSION) {
    const wordCount = trailer.int32();
    trailer.skip(12);
    bitmap = trailer.take(Math.min(4 * wordCount, trailer.bytesLeft));
  } else if (trailer.take(8) && trailer.int32() === WIDE_BITMAP.sectionBytes) {
    trailer.skip(WIDE_BITMAP.headerBytes);
    bitmap = trailer.take(WIDE_BITMAP.bytes);
  }
  const blocks: number[] = [];
  for (let block = 0; blocks.length < blockCount; block++) {
    if (block >= 8 * bitmap.length || bitmap[block >> 3] & (1 << (block & 7))) blocks.push(block);
  }
  return blocks;
}

/** Each row's object id and its place in the table, from the .gdbtablx. A deleted row has no place. */
function* rowPlaces(index: Uint8Array): Generator<[objectId: number, at: number]> {
  const cursor = new Cursor(index);
  const [version, blockCount] = [cursor.int32(), cursor.uint(4)];
  cursor.skip(4);
  const offsetBytes = cursor.int32();
  if (offsetBytes < 4 || offsetBytes > 6) throw new RangeError('The index has offsets of an impossible size.');
  if (blockCount === 0) return;
  cursor.skip(blockCount * BLOCK_ROWS * offsetBytes);
  const blocks = storedBlocks(cursor, version, blockCount);
  cursor.at = INDEX_HEADER_BYTES;
  for (const block of blocks) {
    for (let row = 1; row <= BLOCK_ROWS; row++) {
      const at = cursor.uint(offsetBytes);
      if (at > 0) yield [block * BLOCK_ROWS + row, at];
    }
  }
}

function readRow(row: Cursor, objectId: number, { fields, isUtf8, grid }: Schema, nullBytes: number): SourceFeature {
  const feature = emptyFeature({});
  const nulls = row.take(nullBytes);
  let bit = 0;
  for (const { name, type, isNullable } of fields) {
    const isNull = isNullable && (nulls[bit >> 3] & (1 << (bit++ & 7))) !== 0;
    if (type === 'objectId') feature.properties[name] = objectId;
    else if (type === 'geometry' || type === 'binary') {
      const bytes = row.take(isNull ? 0 : row.varUint());
      if (type === 'geometry' && grid && bytes.length > 0) addShape(feature, new Cursor(bytes), grid);
    } else feature.properties[name] = isNull ? null : readCell(row, type, isUtf8);
  }
  return feature;
}

/** A .gdbtable with its .gdbtablx. Undefined for a table of rasters. Damage throws a RangeError. */
export function openTable(table: Uint8Array, index: Uint8Array): GdbTable | undefined {
  const version = new Cursor(table).int32();
  if (version !== VERSION && version !== WIDE_VERSION) throw new RangeError('The table is of no known version.');
  const rowCount = version === VERSION ? new Cursor(table, 4).uint(4) : new Cursor(table, 16).uint(8);
  const schema = readSchema(new Cursor(table, new Cursor(table, 32).uint(8)));
  if (!schema) return undefined;
  const nullBytes = Math.ceil(schema.fields.filter(({ isNullable }) => isNullable).length / 8);
  return {
    rowCount,
    grid: schema.grid,
    *rows() {
      const cursor = new Cursor(table);
      // Rows do not overlap, so together they fit in the file.
      let [rowsLeft, bytesLeft] = [rowCount, table.length];
      for (const [objectId, at] of rowPlaces(index)) {
        cursor.at = at;
        const row = cursor.take(cursor.int32());
        if ((bytesLeft -= 4 + row.length) < 0) throw new RangeError('The rows are larger than the file.');
        rowsLeft--;
        yield readRow(new Cursor(row), objectId, schema, nullBytes);
      }
      if (rowsLeft > 0) throw new RangeError('The index has fewer rows than the table.');
    },
  };
}
