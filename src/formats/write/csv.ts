import type { Cell } from '../../engine/features';
import { DEGREE_DECIMALS } from '../../reports/fields/fields';
import type { Column, FieldSpec, Layer, LayerSpec } from '../../reports/layer';
import { ByteWriter } from './byte-writer';
import { writeDecimal, writeTime } from './number-bytes';
import type { OrderedLayer } from './ordered-layer';
import { FIRST_MS, LAST_MS, MEASURE_DECIMALS } from './values';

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

const [COMMA, SPACE, MINUS, LINE_END] = [...', -\n'].map((character) => character.charCodeAt(0));
/** Bits for ASCII that needs no quotes and no guard: in the middle of a cell, at its ends, and after a leading minus. */
const [INSIDE, AT_END, IN_NUMBER] = [1, 2, 4];
const SAFETY_OF_CODE = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[\d.]/.test(character)) return INSIDE | AT_END | IN_NUMBER;
  if (/[ =+\-@]/.test(character)) return INSIDE;
  return /[\s",;]/.test(character) ? 0 : INSIDE | AT_END;
});

/** The same as `csvCell`, without its regular expressions for the usual cell. */
function writeText(out: ByteWriter, text: string): void {
  const count = text.length;
  if (count === 0) return;
  out.reserve(count);
  const { bytes, length } = out;
  const first = (bytes[length] = text.charCodeAt(0));
  let last = first;
  let seen = first;
  let safety = INSIDE | IN_NUMBER;
  for (let i = 1; i < count; i++) {
    bytes[length + i] = last = text.charCodeAt(i);
    seen |= last;
    safety &= SAFETY_OF_CODE[last & 127];
  }
  const hasSafeEnds = SAFETY_OF_CODE[first & 127] & SAFETY_OF_CODE[last & 127] & AT_END;
  if (seen < 128 && (first === MINUS ? safety & IN_NUMBER : hasSafeEnds && safety & INSIDE))
    out.length = length + count;
  else out.text(csvCell(text));
}

/** In place of a count of decimals. */
const [AS_TIME, ALL_DECIMALS] = [-1, -2];

function decimalsOf({ type, decimals }: FieldSpec): number {
  return type === 'date' ? AS_TIME : type === 'integer' ? 0 : (decimals ?? ALL_DECIMALS);
}

function writeNumber(out: ByteWriter, value: number, decimals: number): void {
  if (!Number.isFinite(value)) return;
  if (decimals >= 0) writeDecimal(out, value, decimals);
  else if (decimals === ALL_DECIMALS) out.text(String(value));
  else if (value >= FIRST_MS && value <= LAST_MS) writeTime(out, Math.round(value));
}

function writeWkt(out: ByteWriter, paths: Float64Array[], hasM = false): void {
  if (paths.length === 0) return;
  out.text(hasM ? '"MULTILINESTRING M (' : '"MULTILINESTRING (');
  const stride = hasM ? 3 : 2;
  paths.forEach((path, index) => {
    out.text(index === 0 ? '(' : ',(');
    for (let i = 0; i < path.length; i++) {
      if (i > 0) out.byte(i % stride === 0 ? COMMA : SPACE);
      writeDecimal(out, path[i], i % stride === 2 ? MEASURE_DECIMALS : DEGREE_DECIMALS);
    }
    out.text(')');
  });
  out.text(')"');
}

/** Geometry that is not already among the fields. */
function geometryNames({ geometry, id }: LayerSpec): string[] {
  if (geometry === 'polyline') return ['WKT'];
  return id === 'positions' || id === 'raw_fixes' ? [] : ['lon', 'lat'];
}

export function csvHeader(spec: LayerSpec): string {
  const names = spec.fields.map((field) => field.name);
  for (const wanted of geometryNames(spec)) {
    let name = wanted;
    while (names.some((other) => other.toLowerCase() === name.toLowerCase())) name += '_geometry';
    names.push(name);
  }
  return `${names.map(csvCell).join(',')}\n`;
}

/** Writes a layer's rows, each without its line end. */
export class CsvRows {
  /** Apart, so that the loop over a row meets one kind of array in each. */
  private readonly numbers: (Float64Array | undefined)[];
  private readonly cells: Cell[][];
  private readonly decimals: number[];
  private readonly hasGeometry: boolean;

  constructor(private readonly layer: Layer) {
    const { spec, asWritten } = layer;
    const columns = spec.fields.map(({ name }, c): Column => asWritten?.get(name) ?? layer.columns[c]);
    this.numbers = columns.map((column) => (Array.isArray(column) ? undefined : column));
    this.cells = columns.map((column) => (Array.isArray(column) ? column : []));
    this.decimals = spec.fields.map(decimalsOf);
    this.hasGeometry = geometryNames(spec).length > 0;
  }

  write(out: ByteWriter, row: number): void {
    const { numbers, cells, decimals } = this;
    for (let c = 0; c < decimals.length; c++) {
      if (c > 0) out.byte(COMMA);
      const values = numbers[c];
      if (values) {
        if (!Number.isNaN(values[row])) writeNumber(out, values[row], decimals[c]);
        continue;
      }
      const cell = cells[c][row];
      if (typeof cell === 'string') writeText(out, cell);
      else if (typeof cell === 'number') writeNumber(out, cell, decimals[c]);
    }
    if (this.hasGeometry) this.writeGeometry(out, row);
  }

  private writeGeometry(out: ByteWriter, row: number): void {
    const { geometry, spec } = this.layer;
    out.byte(COMMA);
    if (geometry.kind === 'polyline') return writeWkt(out, geometry.paths[row], spec.hasM);
    const placed = Number.isFinite(geometry.lonDeg[row] + geometry.latDeg[row]);
    if (placed) writeDecimal(out, geometry.lonDeg[row], DEGREE_DECIMALS);
    out.byte(COMMA);
    if (placed) writeDecimal(out, geometry.latDeg[row], DEGREE_DECIMALS);
  }
}

const CHUNK_BYTES = 65_536;

export function* csvLines({ spec, runs }: OrderedLayer): Generator<string> {
  yield csvHeader(spec);
  const [out, decoder] = [new ByteWriter(), new TextDecoder('utf-8', { ignoreBOM: true })];
  for (const layer of runs) {
    const rows = new CsvRows(layer);
    for (let row = 0; row < layer.rowCount; row++) {
      rows.write(out, row);
      out.byte(LINE_END);
      if (out.length < CHUNK_BYTES) continue;
      yield decoder.decode(out.written);
      out.length = 0;
    }
  }
  yield decoder.decode(out.written);
}
