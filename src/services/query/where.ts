import { utcText } from '../../engine/geodesy/time';

/** Joins filters by AND, leaving out those that let everything through. */
export function allOf(...clauses: (string | undefined)[]): string {
  const real = clauses.filter((clause) => clause?.trim() && !/^\s*1\s*=\s*1\s*$/.test(clause));
  return real.length > 1 ? real.map((clause) => `(${clause})`).join(' AND ') : (real[0] ?? '1=1');
}

const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** Databases disagree on backslashes and quotes, and SQL Server garbles a literal that is not in its code page. */
const UNPORTABLE = /[^ -~]|[\\`"]/;

/**
 * Selects at least the features whose field has one of these values. It may select more, as may a database that
 * ignores letter case, so the caller must compare the values that come back.
 */
export function anyValue(field: string, values: (string | number)[]): string {
  const literals: string[] = [];
  const clauses = new Set<string>();
  for (const value of values) {
    if (typeof value === 'number') literals.push(String(value));
    // Some stores turn empty text into null.
    else if (value === '') clauses.add(`${field} IS NULL OR ${field} = ''`);
    else if (UNPORTABLE.test(value)) clauses.add(`${field} LIKE ${quoted(value.replace(/[^A-Za-z0-9 -]+/g, '%'))}`);
    else literals.push(quoted(value));
  }
  if (literals.length === 1) clauses.add(`${field} = ${literals[0]}`);
  if (literals.length > 1) clauses.add(`${field} IN (${literals.join(',')})`);
  return [...clauses].join(' OR ');
}

/** The server reads the literals in the layer's own time zone, so the caller must allow a day each way. */
export function timeBetween(field: string, startMs: number, endMs: number): string {
  const literal = (timeMs: number): string => `TIMESTAMP '${utcText(timeMs)}'`;
  return `${field} IS NULL OR (${field} >= ${literal(startMs)} AND ${field} <= ${literal(endMs)})`;
}
