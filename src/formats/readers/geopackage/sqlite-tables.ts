import type { InputFile } from '../../input-file';
import { SqlitePages, type SqlValue } from './sqlite-pages';

export interface SqlTable {
  rowCount(): number;
  rows(): Generator<Record<string, SqlValue>>;
}

interface Column {
  name: string;
  /** The integer primary key is the row's id, and is not stored again among its values. */
  isRowId: boolean;
  /** For rows written before the column was added. */
  missing: SqlValue;
}

const TOKEN = /--.*|\/\*[^]*?\*\/|"(?:[^"]|"")*"|'(?:[^']|'')*'|`[^`]*`|\[[^\]]*\]|[(),]|[^\s(),"'`[]+/g;
const CONSTRAINT = /^(constraint|primary|unique|check|foreign)$/i;

function unquote(token: string): string {
  return /^["'`[]/.test(token) ? token.slice(1, -1).replaceAll(token[0] + token[0], token[0]) : token;
}

/** The tokens of each column and constraint in a CREATE TABLE statement, without a column's sizes and expressions. */
function definitionsOf(sql: string): string[][] {
  const definitions: string[][] = [];
  let depth = 0;
  for (const token of sql.match(TOKEN) ?? []) {
    if (token === '(') depth++;
    else if (token === ')') depth--;
    const current = definitions.at(-1) ?? [];
    const isKept = depth === 1 || (depth > 1 && CONSTRAINT.test(current[0]));
    if (depth === 1 && (token === '(' || token === ',')) definitions.push([]);
    else if (isKept && !/^([()]$|--|\/\*)/.test(token)) current.push(token);
  }
  return definitions.filter(({ length }) => length > 0);
}

function defaultOf(words: string[]): SqlValue {
  const token = words.find((_, i) => /^default$/i.test(words[i - 1] ?? '')) ?? '';
  if (token.startsWith("'")) return unquote(token);
  return /^[-+.\d]/.test(token) ? Number(token) : null;
}

function storedColumns(sql: string): Column[] {
  const definitions = definitionsOf(sql);
  const tableKey = definitions
    .filter(([first]) => CONSTRAINT.test(first))
    .map((words) => /\bprimary key ([^,]*?)( (asc|desc|autoincrement))*$/i.exec(words.map(unquote).join(' '))?.[1])
    .find(Boolean);
  return definitions.flatMap(([first, ...words]) => {
    const has = (word: string): boolean => words.some((each) => each.toUpperCase() === word);
    // A generated column takes no place in the row, unless it is declared as stored.
    if (CONSTRAINT.test(first) || (has('AS') && !has('STORED'))) return [];
    const name = unquote(first);
    const isKey = has('PRIMARY') || name.toLowerCase() === tableKey?.toLowerCase();
    return { name, isRowId: isKey && /^integer$/i.test(words[0] ?? ''), missing: defaultOf(words) };
  });
}

/** The ordinary tables of an SQLite file, by their names in lower case. Views would take SQL to read. */
export function sqliteTables(file: InputFile): Map<string, SqlTable> {
  const pages = new SqlitePages(file);
  const tables = new Map<string, SqlTable>();
  for (const { values } of pages.rows(1)) {
    const [type, name, , rootPage, sql] = values;
    if (type !== 'table' || typeof rootPage !== 'number' || rootPage === 0) continue;
    tables.set(String(name).toLowerCase(), {
      rowCount: () => pages.rowCount(rootPage),
      *rows() {
        const columns = storedColumns(String(sql));
        for (const { rowId, values } of pages.rows(rootPage)) {
          const row: Record<string, SqlValue> = {};
          columns.forEach(({ name, isRowId, missing }, c) => {
            row[name] = c < values.length ? (values[c] ?? (isRowId ? rowId : null)) : missing;
          });
          yield row;
        }
      },
    });
  }
  return tables;
}
