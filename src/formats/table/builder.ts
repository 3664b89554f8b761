import { OmmgpsError } from '../../engine/errors';
import type { Cell } from '../../engine/features';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import { findBlockTitles, type BlockTitles, type Breaks } from './block-titles';
import { findLayout, type Layout } from './layout';
import { provenMark } from './numbers';
import { checkOverhang, isFooter, isRemark, isRule } from './ragged-rows';
import { checkTableSize, sampleCells, startsWithDigit, type Table } from './table';

/** Enough to see past any usual title block. */
const HEAD_ROWS = 200;
/** Equal cells share one string, which halves a fleet's memory. Columns with more values than this gain little. */
const MOST_SHARED = 20_000;
/** Sharing doubles the time that reading takes, so it is kept for tables whose memory matters. */
const LEAST_SHARING_ROWS = 200_000;

function isEmpty(cell: Cell): boolean {
  if (typeof cell !== 'string') return cell === null;
  const startsWithSign = cell.length > 0 && cell.charCodeAt(0) > 32 && cell.charCodeAt(0) < 127;
  return !startsWithSign && cell.trim() === '';
}

function uniqueNames(header: string[]): string[] {
  const taken = new Set<string>();
  return header.map((name) => {
    let unique = name;
    for (let copy = 2; taken.has(unique); copy++) unique = `${name}_${copy}`;
    taken.add(unique);
    return unique;
  });
}

/** Files that were joined may spell a heading in other letter cases. */
function isSameName(cell: Cell, name: Cell): boolean {
  if (cell === name || typeof cell !== 'string' || startsWithDigit(cell)) return cell === name;
  return cell.trim().toLowerCase() === String(name).trim().toLowerCase();
}

function repeatsHeader(cells: Cell[], header: Cell[]): boolean {
  if (cells.length !== header.length) return false;
  for (let c = 0; c < cells.length; c++) if (!isSameName(cells[c], header[c])) return false;
  return true;
}

function withBlockTitles(table: Table, blocks: BlockTitles | undefined): Table {
  if (!blocks) return table;
  const isData = (_: unknown, row: number): boolean => !blocks.titleRows.has(row);
  const labels = [...blocks.fields.keys()];
  const names = uniqueNames([...table.names, ...labels]);
  return {
    ...table,
    names,
    blockName: blocks.nameField && names[table.names.length + labels.indexOf(blocks.nameField)],
    columns: [...table.columns.map((cells) => cells.filter(isData)), ...blocks.fields.values()],
    rowCount: table.rowCount - blocks.titleRows.size,
    lines: table.lines && Array.from(table.lines).filter(isData),
  };
}

/** Takes the rows of a sheet or text file one by one, and leaves out titles, empty rows and repeated headers. */
export class TableBuilder {
  private readonly head: { cells: Cell[]; line: number }[] = [];
  private layout?: Layout;
  private headerCells: Cell[] = [];
  private readonly columns: Cell[][] = [];
  private readonly shared: (Map<string, string> | undefined)[] = [];
  private readonly lines: Uint32Array;
  private readonly breaks: Breaks = { headers: new Set(), remarks: new Map() };
  private rowCount = 0;

  /** Columns are sized once, for `mostRows`: growing them would leave twice their size in garbage. */
  constructor(
    private readonly name: string,
    private readonly format: string,
    private readonly mostRows: number,
  ) {
    this.lines = new Uint32Array(mostRows);
  }

  add(cells: Cell[], line: number): void {
    const first = cells[0];
    // No header, remark or rule starts so, and nearly every row of data does.
    const isData = typeof first === 'string' && startsWithDigit(first) && first !== this.headerCells[0];
    if (!isData && cells.every(isEmpty)) return;
    if (cells.length > this.columns.length) checkTableSize(this.mostRows, cells.length, this.name);
    if (this.layout && isData) this.addRow(cells, line);
    else if (this.layout) this.addData(cells, line);
    else this.addToHead(cells, line);
  }

  finish(options: ReadOptions, notify: Notify): Table {
    if (this.head.length === 0) {
      throw new OmmgpsError('empty-input', msg`The table is empty.`, msg`Export or copy it again.`, {
        file: this.name,
      });
    }
    const { header, headerRow, firstDataRow } = this.layout ?? this.settleLayout();
    const titleRows = headerRow ?? firstDataRow;
    if (titleRows > 0) {
      const message = msg`The table starts on line ${this.head[titleRows].line}; what is above it was taken as a title.`;
      notify(notice('info', 'title-rows', message, { file: this.name }));
    }
    const footer = this.dropFooter(notify);
    this.widen(header.length);
    for (const cells of this.columns) cells.length = this.rowCount;
    const kept = this.columns.flatMap((cells, c) => (header[c] || cells.some((cell) => cell !== null) ? [c] : []));
    const columns = kept.map((c) => this.columns[c]);
    const title = this.head.slice(0, titleRows).map(({ cells }) => cells);
    const table: Table = {
      name: this.name,
      format: this.format,
      names: uniqueNames(kept.map((c, place) => header[c] || `column_${place + 1}`)),
      columns,
      rowCount: this.rowCount,
      title: [...title, ...footer].map((cells) => cells.filter(Boolean).join(' ')),
      hasHeader: headerRow !== undefined,
      lines: this.lines.subarray(0, this.rowCount),
      decimalMark: options.decimalMark ?? provenMark(columns.flatMap((cells) => sampleCells(cells, 20))),
    };
    const width = kept.filter((c) => c < header.length).length;
    const data = withBlockTitles(table, findBlockTitles(title, columns, this.breaks));
    if (this.format !== 'xlsx') checkOverhang({ ...data, columns: data.columns.slice(0, kept.length) }, width, notify);
    return data;
  }

  private dropFooter(notify: Notify): Cell[][] {
    const cellsOf = (row: number): Cell[] => this.columns.map((cells) => cells[row]);
    const footer = [3, 2, 1]
      .map((count) => this.rowCount - count)
      .find(
        (row) =>
          row > 0 &&
          [...this.lines.subarray(row, this.rowCount).keys()].every((i) =>
            isFooter(cellsOf(row + i), cellsOf(row - 1)),
          ),
      );
    if (footer === undefined) return [];
    notify(
      notice('info', 'footer-rows', msg`From line ${this.lines[footer]} on, the text was taken as a footer.`, {
        file: this.name,
      }),
    );
    const rows = Array.from({ length: this.rowCount - footer }, (_, i) => cellsOf(footer + i));
    this.rowCount = footer;
    return rows;
  }

  private addToHead(cells: Cell[], line: number): void {
    if (this.head.push({ cells: [...cells], line }) >= HEAD_ROWS) this.settleLayout();
  }

  private settleLayout(): Layout {
    const layout = findLayout(this.head.map((row) => row.cells));
    this.layout = layout;
    if (layout.headerRow !== undefined) this.headerCells = this.head[layout.headerRow].cells;
    for (const { cells, line } of this.head.slice(layout.firstDataRow)) this.addData(cells, line);
    return layout;
  }

  private widen(width: number): void {
    while (this.columns.length < width) {
      this.columns.push(new Array<Cell>(this.mostRows).fill(null, 0, this.rowCount + 1));
      this.shared.push(this.mostRows < LEAST_SHARING_ROWS ? undefined : new Map());
    }
  }

  private addData(cells: Cell[], line: number): void {
    if (repeatsHeader(cells, this.headerCells)) this.breaks.headers.add(this.rowCount);
    else if (isRemark(cells)) this.addRemark(cells);
    else if (!isRule(cells)) this.addRow(cells, line);
  }

  private addRemark(cells: Cell[]): void {
    const { remarks } = this.breaks;
    remarks.set(this.rowCount, [...(remarks.get(this.rowCount) ?? []).slice(-9), [...cells]]);
  }

  private addRow(cells: Cell[], line: number): void {
    const { columns } = this;
    if (cells.length > columns.length) this.widen(cells.length);
    const row = this.rowCount++;
    this.lines[row] = line;
    for (let c = 0; c < columns.length; c++) {
      const cell = c < cells.length ? cells[c] : null;
      const column = columns[c];
      column[row] = typeof cell === 'string' ? this.keptText(cell, row > 0 ? column[row - 1] : null, c) : cell;
    }
  }

  /** The string to keep for a cell of column `c`: one that is kept already, if that is the same. */
  private keptText(text: string, above: Cell, c: number): string | null {
    if (text.length === 0) return null;
    if (typeof above === 'string' && text === above) return above;
    const known = this.shared[c];
    const same = known?.get(text);
    if (known && same === undefined && known.set(text, text).size > MOST_SHARED) this.shared[c] = undefined;
    return same ?? text;
  }
}
