import type { Cell, Properties } from '../../../engine/features';
import type { Notify } from '../../../engine/notices';
import type { ReadOptions } from '../../read-options';
import { TableBuilder } from '../../table/builder';
import { isJsonObject } from '../../text/json';
import { RowCollector, type Rows } from '../../table/rows';

import { addSideSeries } from './side-series';

const FORMAT = 'JSON records';

function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  return typeof value === 'string' || typeof value === 'number' ? value : JSON.stringify(value);
}

/** Nested objects give dotted names, such as position.lat. */
function flatten(record: Record<string, unknown>, into: Properties, prefix = ''): Properties {
  for (const [key, value] of Object.entries(record)) {
    if (isJsonObject(value)) flatten(value, into, `${prefix}${key}.`);
    else into[prefix + key] = toCell(value);
  }
  return into;
}

const isList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.some((item) => typeof item === 'object' && item !== null);

const recordsIn = (list: unknown): Properties[] =>
  [list]
    .flat()
    .filter(isJsonObject)
    .map((record) => flatten(record, {}));

/** The longest list of records, at whatever depth of objects it lies. */
function longestList(json: unknown): unknown[] {
  if (isList(json)) return json;
  const lists = isJsonObject(json) ? Object.values(json).map(longestList) : [];
  return lists.reduce((longest, list) => (list.length > longest.length ? list : longest), []);
}

/** The key under which each record holds a list of positions, as in one record a vehicle. */
function nestedListKey(records: Record<string, unknown>[]): string | undefined {
  const hasPosition = (record: unknown): boolean =>
    isJsonObject(record) && Object.keys(flatten(record, {})).some((key) => /(^|[._])lat/i.test(key));
  if (records.length === 0 || hasPosition(records[0])) return undefined;
  return records
    .slice(0, 10)
    .flatMap(Object.entries)
    .find(([, value]) => isList(value) && hasPosition(value[0]))?.[0];
}

/** True for one vehicle's record with a list of positions, and lists of other signals beside it. */
function hasSideSeries(record: Record<string, unknown>): boolean {
  const key = nestedListKey([record]);
  const firstOf = (list: unknown): Properties[] => (isList(list) ? recordsIn(list[0]) : []);
  const isSignal = ([name, list]: [string, unknown]): boolean =>
    nestedListKey([{ list }]) === undefined && addSideSeries(firstOf(record[key ?? '']), name, firstOf(list));
  return key !== undefined && Object.entries(record).some(isSignal);
}

/** The cells of a column written as a list, as `{data: [...]}`, or keyed by row number. */
function cellsOf(column: unknown): unknown[] | undefined {
  if (Array.isArray(column)) return column;
  if (!isJsonObject(column)) return undefined;
  if (Array.isArray(column.data)) return column.data;
  const keys = Object.keys(column);
  return keys.length > 1 && keys.every((key) => /^\d+$/.test(key)) ? Object.values(column) : undefined;
}

/** Objects whose keys stand in for a list, as pandas, Strava and Firebase write them, in a plainer form. */
function withLists(json: unknown): unknown {
  if (!isJsonObject(json)) return json;
  const entries = Object.entries(json);
  if (entries.length < 2) return json;
  const columns = entries.map(([key, column]) => ({ key, cells: cellsOf(column) ?? [] }));
  const { length } = columns[0].cells;
  if (
    length > 1 &&
    columns.every(({ cells }) => cells.length === length && !isJsonObject(cells[0])) &&
    !('columns' in json)
  ) {
    return Object.fromEntries(columns.map(({ key, cells }) => [key, cells.map(toCell)]));
  }
  const isFix = ([, record]: [string, unknown]): boolean =>
    isJsonObject(record) && Object.keys(record).some((key) => /^lat/i.test(key));
  return entries.length > 2 && entries.every(isFix) ? Object.values(json) : json;
}

/** A list of objects, a list of rows, or an object of columns, bare or inside an envelope. */
export function recordRows(written: unknown, name: string, options: ReadOptions, notify: Notify): Rows {
  const json = withLists(written);
  const list = longestList(json);
  const envelope = isJsonObject(json) ? json : {};
  if (Array.isArray(list[0])) {
    const builder = new TableBuilder(name, FORMAT, list.length + 1);
    const rows = Array.isArray(envelope.columns) ? [envelope.columns, ...list] : list;
    for (const row of rows) builder.add([row].flat().map(toCell), 0);
    return { ...builder.finish(options, notify), lines: undefined };
  }

  const collector = new RowCollector(name, FORMAT);
  const columns = Object.entries(envelope).filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  if (list.length === 0 && columns.length > 0) {
    const rowCount = Math.max(...columns.slice(0, 100).map(([, cells]) => cells.length));
    for (let row = 0; row < rowCount; row++)
      collector.add(Object.fromEntries(columns.map(([key, cells]) => [key, toCell(cells[row])])));
    return collector.finish();
  }

  const vehicle = [json, ...Object.values(envelope)].filter(isJsonObject).find(hasSideSeries);
  const all = (vehicle ? [vehicle] : list.length > 0 ? list : [json]).filter(isJsonObject);
  // gpsd's reports of position lie among others, about satellites and devices.
  const reports = all.filter((record) => record.class === 'TPV');
  const records = reports.length > 0 ? reports : all;
  const key = nestedListKey(records);
  for (const record of records) {
    if (key === undefined) collector.add(flatten(record, {}));
    else {
      const { [key]: positions, ...shared } = record;
      collector.startPart(toCell(shared.name ?? shared.id));
      const fixes = recordsIn(positions);
      const others = Object.entries(shared).filter(
        ([signal, list]) => !isList(list) || !addSideSeries(fixes, signal, recordsIn(list)),
      );
      const common = flatten(Object.fromEntries(others), {});
      for (const fix of fixes) collector.add({ ...common, ...fix });
    }
  }
  return collector.finish();
}
