import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import type { FieldSpec, Layer, LayerSpec } from '../../../reports/layer';
import { writeTime } from '../number-bytes';
import { asOrdered, type OrderedLayer } from '../ordered-layer';
import { valueReader } from '../values';
import { PAGE_BYTES, TableTree } from './b-tree';
import { addCoreTables, geometryTypeOf, type WrittenLayer } from './core-tables';
import { Database, quoted } from './database';
import { emptyEnvelope, extend, GeometryWriter } from './geometry';
import { RecordWriter } from './record';
import { SpatialIndex } from './spatial-index';

/** Bytes that take the place of as many at the start of the file, after all the rest has been written. */
export interface FileStart {
  start: Uint8Array;
}

/** "GPKG", and version 1.3.0. */
const [APPLICATION_ID, VERSION] = [0x47504b47, 10_300];
/** MEDIUMINT has 32 bits, as our integers do. Older releases of ArcGIS Pro cannot hold the 64 of INTEGER. */
const COLUMN_TYPES = { string: 'TEXT', double: 'DOUBLE', integer: 'MEDIUMINT', date: 'DATETIME' };
/** SQLite opens no file that has a wider table. */
const MOST_COLUMNS = 2000;
/** A spatial index is built in memory, at about 75 bytes a row. */
const MOST_INDEXED_ROWS = 2_000_000;
const CHUNK_BYTES = 2 ** 20;

/** The key, the geometry and then the fields. SQL ignores letter case, and the fields have the first choice. */
function columnNames({ fields, title }: LayerSpec): string[] {
  if (fields.length + 2 > MOST_COLUMNS) {
    const problem = msg`The layer "${title}" has more columns than the ${MOST_COLUMNS} that a GeoPackage can hold.`;
    throw new OmmgpsError('too-large', problem, msg`Leave some of the input’s columns out, or write CSV.`);
  }
  const taken = new Set<string>();
  const names = [...fields.map(({ name }) => name.replaceAll('\0', '')), 'fid', 'geom'].map((wanted) => {
    let name = wanted;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${wanted}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
  return [...names.slice(-2), ...names.slice(0, -2)];
}

function cellWriter(records: RecordWriter, field: FieldSpec, column: Layer['columns'][number]): (row: number) => void {
  const valueAt = valueReader(field, column);
  return (row) => {
    const value = valueAt(row);
    if (typeof value === 'number' && field.type === 'date') records.addText(writeTime, value);
    else records.add(value !== null && field.type === 'string' ? String(value) : value);
  };
}

function* writeFeatures(database: Database, { spec, runs }: OrderedLayer): Generator<Uint8Array, WrittenLayer> {
  const [id, geometryColumn, ...names] = columnNames(spec);
  const [tree, records, geometries] = [new TableTree(database.pages), new RecordWriter(), new GeometryWriter()];
  const envelope = emptyEnvelope();
  let index: SpatialIndex | undefined = new SpatialIndex();
  let rowCount = 0;
  for (const layer of runs) {
    const writers = spec.fields.map((field, c) => cellWriter(records, field, layer.columns[c]));
    for (let row = 0; row < layer.rowCount; row++) {
      const geometry = geometries.blob(layer, row);
      // The key is the row's id, and is not stored again.
      records.add(null);
      records.add(geometry);
      for (let c = 0; c < writers.length; c++) writers[c](row);
      tree.add(++rowCount, records.end());
      if (rowCount > MOST_INDEXED_ROWS) index = undefined;
      if (geometry) {
        extend(envelope, geometries.envelope);
        index?.add(rowCount, geometries.envelope);
      }
      if (database.pages.waiting.length >= CHUNK_BYTES) yield database.pages.take();
    }
  }
  const columns = [
    `${quoted(id)} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL`,
    `${quoted(geometryColumn)} ${geometryTypeOf(spec)}`,
    ...spec.fields.map(({ type }, c) => `${quoted(names[c])} ${COLUMN_TYPES[type]}`),
  ];
  database.declare('table', spec.id, `CREATE TABLE ${quoted(spec.id)} (${columns.join(', ')})`, tree.finish());
  index?.write(database, spec.id, id, geometryColumn);
  return { spec, geometryColumn, rowCount, envelope, hasIndex: index !== undefined };
}

/** One file with a table for each layer, in chunks. Each layer's rows are read once, and are not held. */
export function* writeGeoPackage(layers: OrderedLayer[]): Generator<Uint8Array | FileStart> {
  const database = new Database();
  yield new Uint8Array(PAGE_BYTES);
  const written: WrittenLayer[] = [];
  for (const layer of layers) written.push(yield* writeFeatures(database, layer));
  addCoreTables(database, written);
  const start = database.finish(APPLICATION_ID, VERSION);
  yield database.pages.take();
  yield { start };
}

/** The bytes of a GeoPackage that holds the layers, in parts that are to be stored one after another. */
export function geoPackageParts(layers: Layer[]): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (const chunk of writeGeoPackage(layers.map(asOrdered))) {
    if ('start' in chunk) parts[0] = chunk.start;
    else parts.push(chunk);
  }
  return parts;
}
