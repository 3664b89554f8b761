import type { Properties } from '../../../engine/features';
import type { Notify } from '../../../engine/notices';
import type { ReadOptions } from '../../read-options';
import { TableBuilder } from '../../table/builder';
import { RowCollector, type Rows } from '../../table/rows';
import { isJsonObject } from '../../text/json';
import { flatten, isList, recordsIn, toCell } from './record-cells';
import { arePolls, isFix, isTimed, listsIn, type RecordList } from './record-lists';
import { innerName, withoutSideSeries } from './side-series';

const FORMAT = 'JSON records';
const LONGEST_TITLE = 200;

/** The longest list of records, at whatever depth of objects it lies. */
function longestList(json: unknown): unknown[] {
  if (isList(json)) return json;
  const lists = isJsonObject(json) ? Object.values(json).map(longestList) : [];
  return lists.reduce((longest, list) => (list.length > longest.length ? list : longest), []);
}

/** The cells of a column written as a list, as `{data: [...]}`, or keyed by row number. */
function cellsOf(column: unknown): unknown[] | undefined {
  if (Array.isArray(column)) return column;
  if (!isJsonObject(column)) return undefined;
  if (Array.isArray(column.data)) return column.data;
  const keys = Object.keys(column);
  return keys.length > 1 && keys.every((key) => /^\d+$/.test(key)) ? Object.values(column) : undefined;
}

/** An object of columns, as pandas and Strava write them, in a plainer form. */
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
  return json;
}

/** A log's records may say only "value", and leave its name to their list. */
function namedAfterList({ items, key, ...list }: RecordList): RecordList {
  const renamed = recordsIn(items).map((record) =>
    Object.fromEntries(Object.entries(record).map(([name, cell]) => [innerName(key, name) === key ? key : name, cell])),
  );
  return { ...list, key, items: renamed };
}

/** The lists of fixes; or else each vehicle's list of readings; or else the longest list of anything. */
function recordLists(json: unknown, longest: unknown[]): RecordList[] {
  const fixes = listsIn(json, isFix);
  // A pair of bounds is no track, beside a long list whose coordinates have unusual names.
  if (fixes.length > 1 || fixes[0]?.items.length >= Math.min(3, longest.length)) return fixes;
  const readings = listsIn(json, isTimed);
  if (readings.some(({ holders, envelopeCount }) => holders.length > envelopeCount))
    return readings.map(namedAfterList);
  return [{ items: longest.length > 0 ? longest : [json], key: '', holders: [], envelopeCount: 0 }];
}

/** Each record takes the values of the records that hold it. The envelope's become the title. */
function listedRows(lists: RecordList[], collector: RowCollector): Rows {
  const all = lists.map(({ items }) => {
    // gpsd's reports of position lie among others, about satellites and devices.
    const reports = items.filter((record) => isJsonObject(record) && record.class === 'TPV');
    return recordsIn(reports.length > 0 ? reports : items);
  });
  const isPolled = arePolls(all);
  const title: string[] = [];
  lists.forEach(({ holders, envelopeCount }, i) => {
    const records = all[i];
    const rests = holders.map((holder) => flatten(withoutSideSeries(records, holder)));
    const [envelope, common] = [rests.slice(0, envelopeCount), rests.slice(envelopeCount)].map(
      (some) => Object.assign({}, ...some) as Properties,
    );
    if (i === 0) title.push(...Object.entries(envelope).map(([key, cell]) => `${key}: ${cell}`));
    if (holders.length > envelopeCount && !isPolled) collector.startPart(common.name ?? common.id);
    const isBare = Object.keys(common).length === 0;
    for (const record of records) collector.add(isBare ? record : { ...common, ...record });
  });
  return { ...collector.finish(), title: title.filter(({ length }) => length < LONGEST_TITLE) };
}

/** A list of objects, a list of rows, or an object of columns, bare or inside an envelope. */
export function recordRows(written: unknown, name: string, options: ReadOptions, notify: Notify): Rows {
  const json = withLists(written);
  const list = longestList(json);
  const envelope = isJsonObject(json) ? json : {};
  if (Array.isArray(list[0]) && listsIn(json, isFix).length === 0) {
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

  return listedRows(recordLists(json, list), collector);
}
