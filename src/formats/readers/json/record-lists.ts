import type { Cell, Properties } from '../../../engine/features';
import { splitPosition } from '../../table/coordinate-columns';
import { VOCABULARY } from '../../table/vocabulary';
import { isJsonObject } from '../../text/json';
import { flatten, isList, timeKeyOf, type JsonObject } from './record-cells';

/** A list of the records that were looked for, wherever it lies. */
export interface RecordList {
  items: unknown[];
  /** The key that it lies under. */
  key: string;
  /** The objects around it, outermost first, each without the member that leads to it. */
  holders: JsonObject[];
  /** How many of the outer holders are in no list, and so speak of the whole file. */
  envelopeCount: number;
}

type Test = (record: Properties) => boolean;

const LATITUDE = /(^|[._])lat(?!e(?![567])|ch)/i;
const POSITION = /(^|\.)(coord(inate)?s|position|location|lat_?lo?ng?)$/i;
const GLANCE_ITEMS = 50;

export const isFix: Test = (record) =>
  ('x' in record && 'y' in record) ||
  ('X' in record && 'Y' in record) ||
  Object.keys(record).some(
    (key) =>
      LATITUDE.test(key) ||
      VOCABULARY.lat.sure.test(key.toLowerCase()) ||
      (POSITION.test(key) && splitPosition(record[key])),
  );

export const isTimed: Test = (record) => timeKeyOf(record) !== undefined;

const countOf = (lists: RecordList[]): number => lists.reduce((count, { items }) => count + items.length, 0);
const shapeOf = ([first]: RecordList[]): string => Object.keys(first?.items.find(isJsonObject) ?? {}).join();

function listsInObject(node: JsonObject, passes: Test): RecordList[] {
  const entries = Object.entries(node);
  // An object may stand in for a list, with the vehicles' ids or anything else as its keys.
  const areRecords = entries.every(([, value]) => isJsonObject(value) && passes(flatten(value)));
  const shapes = areRecords && new Set(entries.map(([, value]) => Object.keys(value as JsonObject)[0]));
  if (shapes && shapes.size === 1 && (entries.length > 2 || entries.every(([key]) => /\d/.test(key)))) {
    const items = entries.map(([key, value]) => ({ ...(value as JsonObject), key }));
    return [{ items, key: '', holders: [], envelopeCount: 0 }];
  }
  const found = entries.map(([key, value]) => ({ key, lists: listsIn(value, passes, key) }));
  const best = found.reduce((most, each) => (countOf(each.lists) > countOf(most.lists) ? each : most));
  const isAlike = ({ key, lists }: typeof best): boolean =>
    shapeOf(lists) === shapeOf(best.lists) || (isList(node[best.key]) && String(node[key]) === '');
  if (passes === isFix && found.length > 1 && best.lists.length > 0 && found.every(isAlike)) {
    return found.flatMap(({ key, lists }) =>
      lists.map((list) => ({ ...list, holders: [{ id: key }, ...list.holders], envelopeCount: 0 })),
    );
  }
  const rest = Object.fromEntries(entries.filter(([key]) => key !== best.key));
  return best.lists.map((list) => ({
    ...list,
    holders: [rest, ...list.holders],
    envelopeCount: list.envelopeCount + 1,
  }));
}

/** The lists whose records pass the test. Of an object's members, only the one that has the most is followed. */
export function listsIn(node: unknown, passes: Test, key = ''): RecordList[] {
  if (isJsonObject(node)) return Object.keys(node).length > 0 ? listsInObject(node, passes) : [];
  if (!isList(node)) return [];
  // A log may open with many records that have no fix.
  const step = Math.ceil(node.length / GLANCE_ITEMS);
  if (node.some((item, i) => (i < GLANCE_ITEMS || i % step === 0) && isJsonObject(item) && passes(flatten(item))))
    return [{ items: node, key, holders: [], envelopeCount: 0 }];
  const inner = node.flatMap((item) => listsIn(item, passes, key));
  return inner.map((list) => ({ ...list, envelopeCount: 0 }));
}

/** True when each list is one poll of a fleet, with the same vehicles as the next, and not one vehicle's fixes. */
export function arePolls(lists: Properties[][]): boolean {
  if (lists.length < 2) return false;
  const [first, second] = lists.toSorted((a, b) => b.length - a.length);
  const isOwnTimed = isTimed(first[0]);
  return Object.keys(first[0]).some((key) => {
    const [ids, again] = [first, second].map((records) => new Set<Cell>(records.map((record) => record[key])));
    const isNamed = /veh|bus|unit|device|asset/i.test(key);
    const isLikeAnId = (id: Cell): boolean => /^[^.:]+$/.test(String(id)) && !isTimed({ id });
    // The fixes of each vehicle may be numbered 1, 2, 3 too.
    const countsUp = first.every((record, i) => Number(record[key]) === Number(first[0][key]) + i);
    return (
      (isNamed || /id$|name$|key$/i.test(key) || (first.length > 1 && [...ids].every((id) => isNaN(Number(id))))) &&
      (isNamed || !countsUp || !isOwnTimed || first.length < lists.length) &&
      ids.size === first.length &&
      [...ids].every(isLikeAnId) &&
      [...again].filter((id) => ids.has(id)).length > again.size / 2
    );
  });
}
