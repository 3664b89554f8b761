import type { Cell } from '../../engine/features';
import type { Layer } from '../../reports/layer';
import { cellWriter, isoTime } from './cell-text';
import { pathsAt, pointAt } from './values';

/** What a spreadsheet takes for the start of a formula, also after the blanks that some of them trim. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;
/** A signed number in any locale, or a dash that stands for no value: neither can call a function. */
const HARMLESS = /^ *[+-](?:[\d.,][\d., ]*(?:[eE][+-]?\d+)?)?$/;
/** Semicolons and tabs are separators to spreadsheets in some locales. */
const NEEDS_QUOTES = /[",;\t\r\n]|^ | $/;

export function csvCell(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = FORMULA.test(value) && !HARMLESS.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* csvLines(layer: Layer): Generator<string> {
  const names = layer.spec.fields.map((field) => field.name);
  const writers = layer.spec.fields.map((field, c) =>
    cellWriter(field, layer.asWritten?.get(field.name) ?? layer.columns[c], { text: csvCell, date: isoTime, none: '' }),
  );
  for (const [name, writer] of geometryColumns(layer)) {
    let freeName = name;
    while (names.some((other) => other.toLowerCase() === freeName.toLowerCase())) freeName += '_geometry';
    names.push(freeName);
    writers.push(writer);
  }
  yield `${names.map(csvCell).join(',')}\n`;

  const cells = writers.map(() => '');
  for (let row = 0; row < layer.rowCount; row++) {
    for (let c = 0; c < writers.length; c++) cells[c] = writers[c](row);
    yield `${cells.join(',')}\n`;
  }
}

/** Geometry that is not already among the fields. */
function geometryColumns(layer: Layer): [name: string, writer: (row: number) => string][] {
  if (layer.geometry.kind === 'polyline') return [['WKT', (row) => lineWkt(layer, row)]];
  if (layer.spec.id === 'positions' || layer.spec.id === 'raw_fixes') return [];
  return ['lon', 'lat'].map((name, axis) => [name, (row) => String(pointAt(layer, row)?.[axis] ?? '')]);
}

function lineWkt(layer: Layer, row: number): string {
  const paths = pathsAt(layer, row, true).map((path) => `(${path.map((vertex) => vertex.join(' ')).join(',')})`);
  return paths.length === 0 ? '' : `"MULTILINESTRING ${layer.spec.hasM ? 'M ' : ''}(${paths.join(',')})"`;
}
