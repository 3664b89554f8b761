import { OmmgpsError } from '../../engine/errors';
import { DAY_MS } from '../../engine/geodesy/time';
import { listed, msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { readControl, type ReadOptions } from '../read-options';
import { namedMonth } from './months';

type Order = NonNullable<ReadOptions['dateOrder']>;
/** A date's midnight under each order that it could be written in. NaN where that gives no date. */
type Readings = Record<Order, number>;

const ORDERS: Order[] = ['dmy', 'mdy', 'ymd'];
const IN_WORDS = { dmy: msg`day, month, year`, mdy: msg`month, day, year`, ymd: msg`year, month, day` };

/** NaN when there is no such day. Two-digit years run from 1980, when GPS began. */
export function dayStartMs(year: number, month: number, day: number): number {
  const fullYear = year < 100 ? year + (year < 80 ? 2000 : 1900) : year;
  const startMs = Date.UTC(fullYear, month - 1, day);
  const exists = month >= 1 && month <= 12 && new Date(startMs).getUTCDate() === day && day <= 31;
  return exists && fullYear >= 1899 && fullYear <= 2200 ? startMs : NaN;
}

const certain = (startMs: number): Readings => ({ dmy: startMs, mdy: startMs, ymd: startMs });

function digitGroups(text: string): string[] {
  const packed = /^((?:19|20)\d\d)([01]\d)(\d\d)$/.exec(text) ?? /^(\d\d)(\d\d)(\d\d|\d{4})$/.exec(text);
  return packed ? packed.slice(1) : (text.match(/\d+/g) ?? []);
}

function readingsOf(text: string): Readings {
  const groups = digitGroups(text);
  const [a, b, c] = groups.map(Number);
  if (groups.length === 2) {
    const month = namedMonth(text.match(/\p{L}+/gu) ?? []) ?? NaN;
    if (groups[0].length === 4) return certain(dayStartMs(a, month, b));
    const dayFirst = dayStartMs(b, month, a);
    return groups[1].length === 4 ? certain(dayFirst) : { dmy: dayFirst, mdy: dayFirst, ymd: dayStartMs(a, month, b) };
  }
  if (groups.length !== 3) return certain(NaN);
  if (groups[0].length === 4) return certain(dayStartMs(a, b, c));
  if (groups[2].length === 1 || groups[2].length === 3) return certain(NaN);
  return {
    dmy: dayStartMs(c, b, a),
    mdy: dayStartMs(c, a, b),
    ymd: groups[2].length === 2 ? dayStartMs(a, b, c) : NaN,
  };
}

export function isDate(text: string): boolean {
  return Object.values(readingsOf(text)).some((startMs) => !Number.isNaN(startMs));
}

/** The order that a name such as "Date (dd/mm/yyyy)" spells out. */
function orderInName(name: string): Order | undefined {
  if (/(dd|tt|jj)\W?mm\W?(yy|jj|aa)/i.test(name)) return 'dmy';
  if (/mm\W?dd\W?yy/i.test(name)) return 'mdy';
  return /yy\W?mm\W?dd/i.test(name) ? 'ymd' : undefined;
}

/** Leaves out orders that nobody writes with this punctuation: dots mean day first, and slashes a year at the end. */
function customaryOrders(example: string, possible: Order[]): Order[] {
  let customary = ORDERS;
  if (/^\d+\. ?\d+\./.test(example)) customary = ['dmy'];
  else if (/[/\p{L}]/u.test(example)) customary = ['dmy', 'mdy'];
  else if (/^\d{6}$/.test(example)) customary = ['dmy', 'ymd'];
  const left = possible.filter((order) => customary.includes(order));
  return left.length > 0 ? left : possible;
}

interface DateContext {
  file: string;
  columnName: string;
  lineOf: (text: string) => number | undefined;
  order?: Order;
  notify: Notify;
}

function chooseOrder(texts: string[], readings: Readings[], context: DateContext): Order {
  const valid = (order: Order): number => readings.filter((reading) => !Number.isNaN(reading[order])).length;
  const readable = readings.filter((reading) => ORDERS.some((order) => !Number.isNaN(reading[order]))).length;
  const differ = (reading: Readings, orders: Order[]): boolean =>
    orders.some((order) => !Object.is(reading[order], reading[orders[0]]));
  const agree = (orders: Order[]): boolean => !readings.some((reading) => differ(reading, orders));
  const possible = ORDERS.filter((order) => valid(order) === readable);

  const stated = context.order ?? orderInName(context.columnName);
  if (stated && (valid(stated) > 0 || readable === 0)) return stated;
  if (!stated && possible.length > 0 && agree(possible)) return possible[0];

  const example = texts[readings.findIndex((reading) => differ(reading, possible.length > 1 ? possible : ORDERS))];
  const customary = customaryOrders(example, possible);
  // A recording runs over days in a row, which the wrong order turns into months or years.
  const unbroken = customary.filter((order) => {
    const days = [...new Set(readings.map((reading) => reading[order]))].filter(Number.isFinite).sort((a, b) => a - b);
    return days.length > 1 && days[days.length - 1] - days[0] === (days.length - 1) * DAY_MS;
  });
  const [order] = [customary, unbroken].find((orders) => orders.length > 0 && agree(orders)) ?? [];
  if (order && !stated) {
    const message = msg`Dates such as ${example} were read as ${IN_WORDS[order]}. If not, set ${readControl('dateOrder')}.`;
    if (!unbroken.includes(order)) context.notify(notice('assumption', 'date-order', message, { file: context.file }));
    return order;
  }

  let problem = msg`The date ${example} could be ${listed(
    customary.map((each) => IN_WORDS[each]),
    'or',
  )}.`;
  if (stated) problem = msg`The date ${example} cannot be ${IN_WORDS[stated]}.`;
  else if (possible.length === 0) problem = msg`Dates such as ${example} are written in more than one order.`;
  const remedy = msg`Set ${readControl('dateOrder')} to ${listed(customary.length > 0 ? customary : ORDERS, 'or')}.`;
  const answers =
    stated || customary.length === 0
      ? undefined
      : customary.map((dateOrder) => ({ label: IN_WORDS[dateOrder], options: { dateOrder }, rows: [] }));
  throw new OmmgpsError('ambiguous', problem, remedy, { file: context.file, line: context.lineOf(example), answers });
}

/** The midnight of each of a column's distinct dates, all read in one order. NaN for text that is no date. The order is given where it matters. */
export function resolveDates(texts: string[], context: DateContext): { startsMs: number[]; dateOrder?: Order } {
  const readings = texts.map(readingsOf);
  const order = chooseOrder(texts, readings, context);
  const matters = readings.some(({ dmy, mdy, ymd }) => !Object.is(dmy, mdy) || (dmy !== ymd && !Number.isNaN(ymd)));
  return { startsMs: readings.map((reading) => reading[order]), dateOrder: matters ? order : undefined };
}
