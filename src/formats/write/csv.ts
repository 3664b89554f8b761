import { DEGREE_DECIMALS } from '../../reports/fields/fields';
import type { Column, FieldSpec, Layer, LayerSpec } from '../../reports/layer';
import { ByteWriter } from './byte-writer';
import { BLOCK_ROWS, CellBlock, csvCell } from './csv-cells';
import { writeDecimal } from './number-bytes';
import type { OrderedLayer } from './ordered-layer';
import { MEASURE_DECIMALS } from './values';

const [COMMA, SPACE, LINE_END] = [...', \n'].map((character) => character.charCodeAt(0));

function writeWkt(out: ByteWriter, paths: Float64Array[], hasM: boolean): void {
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

function writeGeometry(out: ByteWriter, geometry: Layer['geometry'], hasM: boolean, row: number): void {
  out.byte(COMMA);
  if (geometry.kind === 'polyline') return writeWkt(out, geometry.paths[row], hasM);
  const placed = Number.isFinite(geometry.lonDeg[row] + geometry.latDeg[row]);
  if (placed) writeDecimal(out, geometry.lonDeg[row], DEGREE_DECIMALS);
  out.byte(COMMA);
  if (placed) writeDecimal(out, geometry.latDeg[row], DEGREE_DECIMALS);
}

/** Writes the rows of one layer after another, each row without its line end. */
export class CsvRows {
  private readonly block = new CellBlock();
  private fields: FieldSpec[] = [];
  private columns: Column[] = [];
  /** Absent where the fields hold it. */
  private geometry?: Layer['geometry'];
  private hasM = false;
  private rowCount = 0;
  private nextRow = 0;

  start({ spec, columns, asWritten, geometry, rowCount }: Layer): void {
    this.fields = spec.fields;
    this.columns = spec.fields.map(({ name }, c) => asWritten?.get(name) ?? columns[c]);
    this.geometry = geometryNames(spec).length > 0 ? geometry : undefined;
    this.hasM = spec.hasM ?? false;
    this.rowCount = rowCount;
    this.nextRow = 0;
  }

  writeNext(out: ByteWriter): void {
    const row = this.nextRow++;
    if (row % BLOCK_ROWS === 0)
      this.block.spell(this.fields, this.columns, row, Math.min(row + BLOCK_ROWS, this.rowCount));
    this.block.writeRow(out, row % BLOCK_ROWS);
    if (this.geometry) writeGeometry(out, this.geometry, this.hasM, row);
  }
}

const CHUNK_BYTES = 65_536;

export function* csvLines({ spec, runs }: OrderedLayer): Generator<string> {
  yield csvHeader(spec);
  const [out, decoder] = [new ByteWriter(), new TextDecoder('utf-8', { ignoreBOM: true })];
  const rows = new CsvRows();
  for (const layer of runs) {
    rows.start(layer);
    for (let row = 0; row < layer.rowCount; row++) {
      rows.writeNext(out);
      out.byte(LINE_END);
      if (out.length < CHUNK_BYTES) continue;
      yield decoder.decode(out.written);
      out.length = 0;
    }
  }
  yield decoder.decode(out.written);
}
