import type { Cell } from '../../engine/features';
import type { Layer } from '../../engine/reports/layer';
import { pathsAt, pointAt, textValueReader } from './values';

/** What a spreadsheet takes for the start of a formula, also after the blanks that some of them trim. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;
/** A signed number in any locale, or a dash that stands for no value: neither can call a function. */
const HARMLESS = /^ *[+-](?:[\d.,][\d., ]*(?:[eE][+-]?\d+)?)?$/;
/** Semicolons and tabs are separators to spreadsheets in some locales. */
const NEEDS_QUOTES = /[",;\t\r\n]|^ | $/;

export function csvCell(value: Cell): string {
  if (value === null) return '';
  if (typeof value === 'number') return String(value);
  const text = FORMULA.test(value) && !HARMLESS.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* csvLines(layer: Layer): Generator<string> {
  const names = layer.spec.fields.map((field) => field.name);
  const readers = layer.spec.fields.map((field, c) =>
    textValueReader(field, layer.asWritten?.get(field.name) ?? layer.columns[c]),
  );
  for (const [name, reader] of geometryColumns(layer)) {
    let freeName = name;
    while (names.some((other) => other.toLowerCase() === freeName.toLowerCase())) freeName += '_geometry';
    names.push(freeName);
    readers.push(reader);
  }
  yield `${names.map(csvCell).join(',')}\n`;

  // Most text repeats from row to row, so each column remembers its last cell.
  const lastValues = readers.map((): Cell => null);
  const cells = readers.map(() => '');
  for (let row = 0; row < layer.rowCount; row++) {
    for (let c = 0; c < readers.length; c++) {
      const value = readers[c](row);
      if (value !== lastValues[c]) cells[c] = csvCell(value);
      lastValues[c] = value;
    }
    yield `${cells.join(',')}\n`;
  }
}

/** Geometry that is not already among the fields. */
function geometryColumns(layer: Layer): [name: string, reader: (row: number) => Cell][] {
  if (layer.geometry.kind === 'polyline') return [['WKT', (row) => lineWkt(layer, row)]];
  if (layer.spec.id === 'positions' || layer.spec.id === 'raw_fixes') return [];
  return [
    ['lon', (row) => pointAt(layer, row)?.[0] ?? null],
    ['lat', (row) => pointAt(layer, row)?.[1] ?? null],
  ];
}

function lineWkt(layer: Layer, row: number): string | null {
  const paths = pathsAt(layer, row, true).map((path) => `(${path.map((vertex) => vertex.join(' ')).join(',')})`);
  return paths.length === 0 ? null : `MULTILINESTRING ${layer.spec.hasM ? 'M ' : ''}(${paths.join(',')})`;
}
