import type { Cell, PointSet, Properties } from '../../engine/features';
import { mergeOptions, type ReadOptions } from '../read-options';
import { provenMark } from './numbers';
import { checkTableSize, sampleCells, type Table } from './table';

/** Any track format as a table, so that times, trips and odometers are read in one way for all. */
export interface Rows extends Table {
  /** In WGS 84, where the format holds positions apart from its columns. */
  geometry?: { lonDeg: Float64Array; latDeg: Float64Array };
  /** Where the format divides its rows into tracks: each row's track, and each track's name. */
  parts?: { ofRow: number[]; names: string[] };
  /** What the format fixes. The user's options come first. */
  defaults?: ReadOptions;
}

/** Gathers records, whose fields may differ from one to the next, into columns. */
export class RowCollector {
  private readonly columns = new Map<string, Cell[]>();
  private readonly lonDeg: number[] = [];
  private readonly latDeg: number[] = [];
  private readonly lines: number[] = [];
  private readonly parts = { ofRow: [] as number[], names: [] as string[] };

  constructor(
    private readonly name: string,
    private readonly format: string,
  ) {}

  /** The rows that follow form a track of their own. */
  startPart(name: Cell | undefined): void {
    this.parts.names.push(String(name ?? '').trim());
  }

  add(properties: Properties, lonDeg = NaN, latDeg = NaN, line?: number): void {
    const row = this.lonDeg.push(lonDeg) - 1;
    this.latDeg.push(latDeg);
    this.parts.ofRow.push(this.parts.names.length - 1);
    if (line !== undefined) this.lines.push(line);
    for (const [name, cell] of Object.entries(properties)) {
      const cells = this.columns.get(name) ?? [];
      if (cells.length === 0) checkTableSize(row, this.columns.set(name, cells).size, this.name);
      while (cells.length < row) cells.push(null);
      cells.push(cell === '' ? null : cell);
    }
  }

  finish(defaults?: ReadOptions): Rows {
    const rowCount = this.lonDeg.length;
    checkTableSize(rowCount, this.columns.size, this.name);
    const columns = [...this.columns.values()];
    for (const cells of columns) while (cells.length < rowCount) cells.push(null);
    const hasGeometry = this.lonDeg.some((lonDeg) => !Number.isNaN(lonDeg));
    return {
      name: this.name,
      format: this.format,
      names: [...this.columns.keys()],
      columns,
      rowCount,
      hasHeader: true,
      lines: this.lines.length > 0 ? this.lines : undefined,
      decimalMark: provenMark(columns.flatMap((cells) => sampleCells(cells, 20))),
      geometry: hasGeometry
        ? { lonDeg: Float64Array.from(this.lonDeg), latDeg: Float64Array.from(this.latDeg) }
        : undefined,
      parts: this.parts.names.length > 0 ? this.parts : undefined,
      defaults,
    };
  }

  /** For formats whose times are in a column named time, or nowhere. */
  finishWithTimes(defaults?: ReadOptions): Rows {
    const timed = this.columns.get('time')?.some((cell) => cell !== null);
    return this.finish({ ...defaults, columns: { ...defaults?.columns, time: timed ? 'time' : '' } });
  }
}

export function pointRows(points: PointSet, format = 'point layer'): Rows {
  const collector = new RowCollector(points.name, format);
  for (const { properties, lonDeg, latDeg } of points.features) collector.add(properties, lonDeg, latDeg);
  return collector.finish();
}

/** Some of the rows, as a table of their own. */
export function selectRows(rows: Rows, selected: number[]): Rows {
  if (selected.length === rows.rowCount) return rows;
  const pick = <Value>(values: ArrayLike<Value>): Value[] => selected.map((row) => values[row]);
  const { geometry, parts, lines } = rows;
  return {
    ...rows,
    rowCount: selected.length,
    columns: rows.columns.map(pick),
    lines: lines && pick(lines),
    geometry: geometry && {
      lonDeg: new Float64Array(pick(geometry.lonDeg)),
      latDeg: new Float64Array(pick(geometry.latDeg)),
    },
    parts: parts && { ...parts, ofRow: pick(parts.ofRow) },
  };
}

/** Tables one below another, under the first one's name, with every column that any of them has. */
export function joinRows(tables: Rows[]): Rows {
  const names = [...new Set(tables.flatMap((table) => table.names))];
  const rowCount = tables.reduce((sum, table) => sum + table.rowCount, 0);
  checkTableSize(rowCount, names.length, tables[0].name);
  const join = <Value>(valuesOf: (table: Rows) => ArrayLike<Value> | undefined, none: Value): Value[] =>
    tables.flatMap((table) => Array.from(valuesOf(table) ?? new Array<Value>(table.rowCount).fill(none)));
  const axis = (name: 'lonDeg' | 'latDeg'): Float64Array =>
    new Float64Array(join((table) => table.geometry?.[name], NaN));
  return {
    ...tables[0],
    names,
    rowCount,
    columns: names.map((name) => join((table) => table.columns[table.names.indexOf(name)], null)),
    lines: undefined,
    geometry: tables.some((table) => table.geometry) ? { lonDeg: axis('lonDeg'), latDeg: axis('latDeg') } : undefined,
    parts: undefined,
  };
}

export function withDefaults({ defaults }: Rows, options: ReadOptions): ReadOptions {
  return mergeOptions(defaults, options);
}
