import { OmmgpsError } from '../../engine/errors';
import { joined, listed, msg, type Message } from '../../engine/message';
import { columnControl, readControl, type ColumnRole, type ReadOptions } from '../read-options';
import { parseHeaderName, type HeaderName } from './header-name';
import { parseNumber, unitInCell } from './numbers';
import { sampleCells, type Table } from './table';
import { parseUnit, type Unit } from './units';
import { ABOUT, SECOND_BEST, VOCABULARY, type Meaning, type Vocabulary } from './vocabulary';

export interface ColumnMatch {
  column: number;
  fit: 'sure' | 'word' | 'loose';
}

const FITS = ['sure', 'word', 'loose'];
const parsedNames = new WeakMap<string[], HeaderName[]>();
const matchedNames = new WeakMap<string[], Map<Meaning, ColumnMatch[]>>();

export function headerName(table: Table, column: number): HeaderName {
  const parsed = parsedNames.get(table.names) ?? table.names.map(parseHeaderName);
  parsedNames.set(table.names, parsed);
  return parsed[column];
}

export function hasWord(table: Table, column: number, pattern: RegExp): boolean {
  return headerName(table, column).words.some((word) => pattern.test(word));
}

function fitOf({ cores, words }: HeaderName, { sure, word, loose }: Vocabulary): ColumnMatch['fit'] | undefined {
  if (cores.some((core) => sure.test(core))) return 'sure';
  if (word && words.some((each) => word.test(each)) && !words.some((each) => ABOUT.test(each))) return 'word';
  return loose && cores.some((core) => loose.test(core)) ? 'loose' : undefined;
}

/** Lower is better. */
export function rankOf(table: Table, { column, fit }: ColumnMatch): number {
  return FITS.indexOf(fit) + (hasWord(table, column, SECOND_BEST) ? 0.5 : 0);
}

function matchNames(table: Table, meaning: Meaning): ColumnMatch[] {
  return table.names
    .flatMap((_, column) => {
      const fit = fitOf(headerName(table, column), VOCABULARY[meaning]);
      return fit ? [{ column, fit }] : [];
    })
    .sort((a, b) => rankOf(table, a) - rankOf(table, b));
}

/** The columns whose names suggest a meaning, best first. */
export function namedColumns(table: Table, meaning: Meaning): ColumnMatch[] {
  const known = matchedNames.get(table.names) ?? new Map<Meaning, ColumnMatch[]>();
  const matches = known.get(meaning) ?? matchNames(table, meaning);
  matchedNames.set(table.names, known.set(meaning, matches));
  return [...matches];
}

export function listColumns(table: Table): Message {
  const names = table.names
    .slice(0, 40)
    .map((name) => name.slice(0, 40))
    .join(', ');
  return msg`The columns are: ${names}${table.names.length > 40 ? msg` and more` : ''}.`;
}

/** The column that the user means by a name, in any letter case, or by a number from 1. */
export function columnByName(table: Table, name: string): number {
  const plain = (text: string): string => text.trim().toLowerCase();
  const found = [
    table.names.indexOf(name),
    table.names.findIndex((each) => plain(each) === plain(name)),
    /^\d+$/.test(name) && Number(name) <= table.names.length ? Number(name) - 1 : -1,
  ].find((column) => column >= 0);
  if (found !== undefined) return found;
  throw new OmmgpsError('missing-column', msg`There is no column "${name}".`, listColumns(table), { file: table.name });
}

/** The user's choice for a role: a column, null for none, or undefined when it is ours to find. */
export function chosenColumn(table: Table, role: ColumnRole, options: ReadOptions): number | null | undefined {
  const name = options.columns?.[role];
  if (name === undefined) return undefined;
  return name === '' ? null : columnByName(table, name);
}

/** The names of the columns that have a role. */
export function columnNames(
  table: Table,
  columns: Partial<Record<ColumnRole, number>>,
): Partial<Record<ColumnRole, string>> {
  const roles = Object.entries(columns).filter(([, column]) => column !== undefined);
  return Object.fromEntries(roles.map(([role, column]) => [role, table.names[column]]));
}

/** True when most of the cells that are not empty pass. */
export function mostCells(table: Table, column: number, test: (cell: string | number) => boolean): boolean {
  const sample = sampleCells(table.columns[column]);
  return sample.filter(test).length > sample.length / 2;
}

export function isNumeric(table: Table, column: number): boolean {
  return mostCells(table, column, (cell) => !Number.isNaN(parseNumber(cell, table.decimalMark)));
}

/** The user's choice, or else the best-named column that passes the test. */
export function findColumn(
  table: Table,
  role: ColumnRole & Meaning,
  options: ReadOptions,
  test = (candidate: ColumnMatch): boolean => isNumeric(table, candidate.column),
): number | undefined {
  const chosen = chosenColumn(table, role, options);
  return chosen === undefined ? namedColumns(table, role).find(test)?.column : (chosen ?? undefined);
}

/** As in odometer.value beside odometer.unit, where that is the same on every row. */
function unitBeside(table: Table, column: number): Unit | undefined {
  const stem = table.names[column].replace(/[._ ]?value$/i, '').toLowerCase();
  const beside = table.names.findIndex(
    (name) => /units?$/i.test(name) && name.replace(/[._ ]?units?$/i, '').toLowerCase() === stem,
  );
  const texts = new Set(beside < 0 || stem === '' ? [] : sampleCells(table.columns[beside]).map(String));
  return texts.size === 1 ? parseUnit([...texts][0]) : undefined;
}

/** The unit written in a column's cells, or else in its name, or else in a column of its own. */
export function statedUnit(table: Table, column: number): Unit | undefined {
  const written = sampleCells(table.columns[column], 20).map(unitInCell).find(Boolean);
  return (written ? parseUnit(written) : undefined) ?? headerName(table, column).unit ?? unitBeside(table, column);
}

export function missingColumn(table: Table, what: Message, ...roles: ColumnRole[]): OmmgpsError {
  const example = listed(roles.map((role) => `${role}=NAME`));
  const choose = {
    commandLine: msg`Choose with ${readControl('columns')}, as in ${example}.`,
    panel: msg`Set ${listed(roles.map(columnControl))}.`,
  };
  const remedy = joined([listColumns(table), choose]);
  return new OmmgpsError('missing-column', msg`No column of ${what} was recognised.`, remedy, { file: table.name });
}
