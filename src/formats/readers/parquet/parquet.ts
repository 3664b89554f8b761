import { layerRows } from '../../features/layer-rows';
import { placeLayer } from '../../features/place-layer';
import { emptyFeature, type SourceLayer } from '../../features/source-layer';
import { tableLayer } from '../../features/table-layer';
import { tableRows } from '../../features/table-rows';
import type { InputFile } from '../../input-file';
import { rowProperties, type Table } from '../../table/table';
import { asDamage } from '../damage';
import { SAMPLE_FEATURES, type Reader } from '../reader';
import { flatColumns, type NamedCells } from './cells';
import { openParquet } from './columns';
import { addValue, declaredGeometries, holdsWkb, type GeometryColumn } from './geometry';

interface Content {
  table: Table;
  /** A feature for each row, without its fields. */
  shapes?: SourceLayer;
}

/** A data set in folders such as `vehicle=12/` keeps that column in their names alone. */
function partitionColumns(path: string, rowCount: number): NamedCells[] {
  return [...path.matchAll(/(?<=^|[\\/])(\w+)=([^\\/]*)(?=[\\/])/g)].map(([, name, written]) => {
    const value = written.replace(/%([0-7][\da-f])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    return { name, cells: new Array(rowCount).fill(value === '__HIVE_DEFAULT_PARTITION__' ? null : value) };
  });
}

function shapesOf(name: string, { encoding, crs }: GeometryColumn, values: unknown[]): SourceLayer {
  const layer: SourceLayer = { name, crs, features: values.map(() => emptyFeature({})) };
  values.forEach((value, row) => {
    const srid = addValue(layer.features[row], value, encoding);
    layer.crs ??= srid;
  });
  return layer;
}

async function readContent(file: InputFile, mostRows?: number): Promise<Content> {
  const { metadata, columns, rowCount, read } = openParquet(file, mostRows);
  const declared = declaredGeometries(metadata, columns);
  let shapes = declared[0] && shapesOf(file.name, declared[0], await read(declared[0].name));
  const fields: NamedCells[] = [];
  for (const column of columns) {
    const { name } = column.element;
    // A `bbox` only serves to skip row groups, and its xmin would be taken for a coordinate.
    if (declared.some((geometry) => geometry.name === name) || (shapes && /(^|_)bbox$/.test(name))) continue;
    const values = await read(name);
    if (holdsWkb(name, values)) shapes ??= shapesOf(file.name, { name, encoding: 'WKB' }, values);
    else fields.push(...flatColumns(column, values));
  }
  fields.push(...partitionColumns(file.name, rowCount).filter(({ name }) => !fields.some((own) => own.name === name)));
  const table: Table = {
    name: file.name,
    format: shapes ? 'GeoParquet' : 'Parquet',
    names: fields.map(({ name }) => name),
    columns: fields.map(({ cells }) => cells),
    rowCount,
    hasHeader: true,
  };
  return { table, shapes };
}

function contentOf(file: InputFile, mostRows?: number): Promise<Content> {
  return readContent(file, mostRows).catch((cause: unknown) => Promise.reject(asDamage(cause, 'Parquet', file.name)));
}

function withFields(shapes: SourceLayer, table: Table): SourceLayer {
  shapes.features.forEach((feature, row) => (feature.properties = rowProperties(table, row)));
  return shapes;
}

export const reader: Reader = {
  async sample({ file }) {
    const { table, shapes } = await contentOf(file, SAMPLE_FEATURES);
    return { format: table.format, ...(shapes ? { layer: withFields(shapes, table) } : { rows: table }) };
  },
  async rows({ file, options, notify }) {
    const { table, shapes } = await contentOf(file);
    if (!shapes) return tableRows(table, options, notify);
    const { features } = await placeLayer(shapes, options, notify);
    if (features.some(({ lines, points }) => lines.length > 0 || points.length > 2))
      return layerRows(withFields(shapes, table), table.format, notify);
    if (features.every(({ points }) => points.length === 0)) return tableRows(table, options, notify);
    const axis = (at: number): Float64Array => Float64Array.from(features, ({ points }) => points[at]);
    return { ...table, geometry: { lonDeg: axis(0), latDeg: axis(1) } };
  },
  async layers({ file, options, notify }, wanted) {
    const { table, shapes } = await contentOf(file);
    return [shapes ? withFields(shapes, table) : await tableLayer(table, wanted, options, notify)];
  },
};
