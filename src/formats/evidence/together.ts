import { OmmgpsError } from '../../engine/errors';
import { groupBy } from '../../engine/group-by';
import type { Notice, Notify } from '../../engine/notices';
import { mergeOptions, type ReadOptions } from '../read-options';
import { joinRows, withDefaults, type Rows } from '../table/rows';
import { sampleCells } from '../table/table';
import { findTimeColumns } from '../time/time-columns';
import { strainOf } from '../tracks/motion';
import { TrackParser } from '../tracks/track-parser';
import { tryReading, unlessRefused, type Witnesses } from './inquiry';
import { SAMPLE_ROWS, sampleOf } from './sample';
import { settleColumns } from './settle';

const LEAST_ROWS_A_FILE = 250;
const LEAST_LONE_FIXES = 5;
const TIME_IN_TEXT =
  /(?<!\d)(?:(20\d\d)\W?([01]\d)\W?([0-3]\d)[T\W_]?([0-2]\d)[\W_h]?([0-5]\d)(?:[\W_m]?([0-5]\d))?(?:\.\d+)?(Z|[-+]\d\d:\d\d)?|1\d{9}(?:\d{3})?)(?!\d)/;

/** Records leave out what they lack, so the polls of one feed share only most of their names. */
function areAlike(a: Rows, b: Rows): boolean {
  const shared = a.names.filter((name) => b.names.includes(name)).length;
  return a.format === b.format && !a.parts && !b.parts && shared >= 0.6 * Math.max(a.names.length, b.names.length);
}

function isUnique({ names, columns }: Rows, name: string): boolean {
  const cells = columns[names.indexOf(name)]?.filter((cell) => cell !== null) ?? [];
  return cells.length > 0 && new Set(cells).size >= 0.8 * cells.length;
}

/** True when each file is one poll of a fleet: it has a row for each vehicle, and the next has most of them again. */
async function arePolls(files: Rows[], given: ReadOptions, witnesses: Witnesses): Promise<boolean> {
  if (files.length < 2 || files.some(({ rowCount }) => rowCount > 5 * SAMPLE_ROWS)) return false;
  if (files.every(({ rowCount }) => rowCount === 1))
    return files.length >= LEAST_LONE_FIXES && files.every((file) => file.hasHeader);
  const [first, second] = files.toSorted((a, b) => b.rowCount - a.rowCount);
  const recurs = (name: string, column: number): boolean => {
    const again = new Set(second.columns[second.names.indexOf(name)]);
    return isUnique(first, name) && first.columns[column].some((cell) => again.has(cell));
  };
  if (!first.names.some(recurs)) return false;
  // The rows of each vehicle's file may be numbered 1, 2, 3 too, but they make a track.
  const alone = { parser: new TrackParser(first), options: withDefaults(first, given), witnesses };
  const parsed = await unlessRefused(tryReading(alone, { columns: { vehicle: '', trip: '' } }));
  const { steps = 0, leaps = 0, turnsBack = 0 } = parsed ? strainOf(parsed) : {};
  if (first.rowCount > 5 && leaps + turnsBack <= steps / 4) return false;
  const rows = joinRows(files.slice(0, Math.max(3, SAMPLE_ROWS / first.rowCount)));
  const inquiry = { parser: new TrackParser(rows), options: withDefaults(rows, given), witnesses };
  const verdict = await unlessRefused(settleColumns(inquiry, () => undefined));
  const { series } = (await unlessRefused(tryReading(inquiry, verdict?.options))) ?? {};
  return series?.columns.some((column) => isUnique(first, rows.names[column])) ?? false;
}

/** A poll whose rows have no time may have one in its envelope, or in its file's name. */
function withTimeOfFile(file: Rows): Rows {
  const texts = [...(file.title ?? []).filter((line) => /time|date|^ts?:|at:/i.test(line)), file.name];
  const found = texts.map((text) => TIME_IN_TEXT.exec(text)).find(Boolean);
  if (!found) return file;
  const [all, year, month, day, hour, minute, second = '00', zone = ''] = found;
  const time = year ? `${year}-${month}-${day}T${hour}:${minute}:${second}${zone}` : all;
  const cells = new Array<string>(file.rowCount).fill(time);
  return { ...file, names: [...file.names, 'file_time'], columns: [...file.columns, cells] };
}

/** Settles the columns once for files with the same names, so that a short or dull file is read like the rest. */
async function settleAlike(files: Rows[], given: ReadOptions, witnesses: Witnesses, notify: Notify): Promise<Rows[]> {
  const tried = files.filter((_, i) => i % Math.ceil((files.length * LEAST_ROWS_A_FILE) / SAMPLE_ROWS) === 0);
  const samples = tried.map((file) => sampleOf(file, Math.floor(SAMPLE_ROWS / tried.length)));
  const parts = { ofRow: samples.flatMap(({ rowCount }, i) => new Array<number>(rowCount).fill(i)), names: [] };
  const rows = { ...joinRows(samples), parts };
  const inquiry = { parser: new TrackParser(rows), options: withDefaults(rows, given), witnesses };
  const notices: Notice[] = [];
  let settled: ReadOptions;
  try {
    settled = (await settleColumns(inquiry, (notice) => notices.push(notice))).options;
  } catch (error) {
    // Each file then says for itself what is wrong with it, or asks.
    if (error instanceof OmmgpsError) return files;
    throw error;
  }
  notices.forEach((notice) => notify(notice));
  const dateOrder = (await unlessRefused(inquiry.parser.parse(mergeOptions(inquiry.options, settled))))?.times?.reading
    .dateOrder;
  const used = Object.values(settled.columns ?? {}).filter(Boolean);
  return files.map((file) => {
    const hasAll = used.every((name) => sampleCells(file.columns[file.names.indexOf(name)], 1).length > 0);
    return hasAll ? { ...file, defaults: mergeOptions(file.defaults, settled, { dateOrder }) } : file;
  });
}

/** The files of one input, recognised together: polls become one table, and like files share one reading. */
export async function recogniseTogether(
  files: Rows[],
  options: ReadOptions,
  witnesses: Witnesses,
  notify: Notify,
): Promise<Rows[]> {
  const kinds: Rows[][] = [];
  for (const file of files) {
    const kind = kinds.find(([known]) => areAlike(known, file));
    if (kind) kind.push(file);
    else kinds.push([file]);
  }
  const replaced = new Map<Rows, Rows[]>();
  for (const kind of kinds) {
    const isUntimed = kind.length > 1 && kind.slice(0, 3).every((file) => !findTimeColumns(file, {}));
    const polls = isUntimed ? kind.map(withTimeOfFile) : kind;
    if (await arePolls(polls, options, witnesses)) {
      kind.forEach((file, i) => replaced.set(file, i === 0 ? [joinRows(polls)] : []));
      continue;
    }
    for (const alike of groupBy(kind, ({ names, defaults }) => JSON.stringify([names, defaults])).values()) {
      const settled = alike.length > 1 ? await settleAlike(alike, options, witnesses, notify) : alike;
      alike.forEach((file, i) => replaced.set(file, [settled[i]]));
    }
  }
  return files.flatMap((file) => replaced.get(file) ?? file);
}
