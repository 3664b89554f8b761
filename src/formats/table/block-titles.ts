import type { Cell } from '../../engine/features';
import { isFooterText } from './ragged-rows';

/** Rows that lie between the data, in a report that gives each vehicle a block under a title like the one at the top. */
export interface BlockTitles {
  /** The rows that are titles or totals, and not data. */
  titleRows: Set<number>;
  /** For each label whose value changes from block to block, that value on every row. */
  fields: Map<string, Cell[]>;
  /** The label whose values are names, and not dates. */
  nameField?: string;
}

/** What the builder saw and left out, by the number of the row that follows it. */
export interface Breaks {
  headers: Set<number>;
  remarks: Map<number, Cell[][]>;
}

interface Gap {
  rows: number[];
  /** Those of the rows that are no data, whether or not the gap is a title. */
  totals: number[];
  fields: Map<string, string>;
  isHeaded: boolean;
}

type Shape = 'time' | 'fine' | 'whole' | 'text';

/** The name of the column that takes a title without a label. */
const UNLABELLED = 'block_title';
const LABELLED = /(?<=^|\s\s|[,;|]\s*)([^\d:=,;|]{1,40})[:=]\s*(.*?)\s*(?=$|(?:\s\s|[,;|])[^\d:=,;|]{1,40}[:=])/g;
const MEASURE = /^[\d.,]+ ?(k?m|mi(les)?|h|min|l|km\/h|mph)?$|^page \d/i;
const DATE = /\d:\d\d|\d[-/.]\d\d?[-/.]\d/;

function shapeOf(cell: Cell): Shape | undefined {
  const text = String(cell ?? '').trim();
  if (text === '') return undefined;
  if (/^\D{0,9}\d[^:]{0,20}:\d\d|^\d+[-/.]\d\d?[-/.]\d+$/.test(text)) return 'time';
  if (/^[NSEW]? ?[-+−]?\d*(\d{9}|[.,]\d{3}|°)/.test(text)) return 'fine';
  return /^[-+]?[\d.,]+$/.test(text) ? 'whole' : 'text';
}

function usualShape(cells: Cell[]): Shape | undefined {
  const step = Math.ceil(cells.length / 60);
  const shapes = Array.from({ length: cells.length / step }, (_, i) => shapeOf(cells[i * step]));
  return shapes.find((shape) => shape && shapes.filter((other) => other === shape).length > shapes.length / 3);
}

const textsOf = (row: Cell[]): string[] => row.map((cell) => String(cell ?? '').trim()).filter(Boolean);
const spellingOf = (name: string): string =>
  name
    .replace(/\p{L}+/gu, 'a')
    .replace(/\d+/g, '0')
    .replace(/(a ?)+/g, 'a');
const hasLabel = (row: Cell[]): boolean => /^[^\d:]{1,40}:(\s|$)/.test(textsOf(row)[0] ?? '');

/** "Device: Van 1" in one cell or two, several such pairs, or a bare name. */
function fieldsOf(row: Cell[]): [label: string, value: string][] {
  const texts = textsOf(row).map((text) => text.replace(/^[-=#*[\s]+|[-=#*\]\s]+$/g, ''));
  if (isFooterText(texts[0] ?? '')) return [];
  const line = texts.join('  ').replace(/:\s+/g, ': ');
  const labelled = [...line.matchAll(LABELLED)].map(([, label, value]): [string, string] => [label.trim(), value]);
  if (labelled.length > 0) return labelled;
  if (texts.length % 2 === 1) return line === '' || /^page \d/i.test(line) ? [] : [[UNLABELLED, line]];
  return texts.flatMap((label, i): [string, string][] => (i % 2 === 0 ? [[label, texts[i + 1]]] : []));
}

/** A name may be followed by a line of dates, and a report's own heading comes before the first name. */
function titleOf(rows: Cell[][]): Map<string, string> {
  const fields = rows.flatMap(fieldsOf);
  const name = fields.findLast(([label, value]) => label === UNLABELLED && !DATE.test(value));
  return new Map(name ? [...fields, name] : fields);
}

/** The runs of rows that have neither a time nor a coordinate where the other rows have theirs, by their ends. */
function bareRuns(columns: Cell[][], shapes: (Shape | undefined)[], rowCount: number): Map<number, number[]> {
  const keys = [...shapes.keys()].filter((column) => shapes[column] === 'time' || shapes[column] === 'fine');
  const runs = new Map<number, number[]>();
  const lastKey = keys.at(-1) ?? 0;
  for (let row = 0; row < rowCount && keys.length > 0; row++) {
    // Most rows of a large table are settled here.
    if (lastKey > 3 && columns[lastKey][row] !== null) continue;
    const hasKey = keys.some(
      (column) =>
        shapeOf(columns[column][row]) === shapes[column] || /^-?\d+[.,]\d+$/.test(String(columns[column][row])),
    );
    if (hasKey && !hasLabel([columns[0][row]])) continue;
    const run = runs.get(row) ?? [];
    run.push(row);
    runs.delete(row);
    runs.set(row + 1, run);
  }
  return runs;
}

/** What lies between the rows of data, by the number of the row that follows it. */
function findGaps(columns: Cell[][], breaks: Breaks, hasTitle: boolean): Map<number, Gap> {
  const rowCount = columns[0]?.length ?? 0;
  const cellsOf = (row: number): Cell[] => columns.map((cells) => cells[row]);
  const shapes = columns.map(usualShape);
  if (!hasTitle && !breaks.remarks.has(0) && bareRuns(columns, shapes, Math.min(rowCount, 1)).size === 0)
    return new Map();
  // A row without a fix or a time has its other cells where they belong.
  const isOutOfPlace = (cells: Cell[]): boolean => cells.some((cell, c) => (shapeOf(cell) ?? shapes[c]) !== shapes[c]);
  const runs = bareRuns(columns, shapes, rowCount);
  const starts = [...new Set([...runs.keys(), ...breaks.remarks.keys()])].sort((a, b) => a - b);
  return new Map(
    starts.map((start) => {
      const isHeaded = breaks.headers.has(start);
      const rows = (runs.get(start) ?? []).filter((row) => {
        const cells = cellsOf(row);
        return hasLabel(cells) || (textsOf(cells).length <= 4 && (isHeaded || isOutOfPlace(cells)));
      });
      const totals = rows.filter((row) => hasLabel(cellsOf(row)) || isFooterText(textsOf(cellsOf(row))[0]));
      const fields = titleOf([...rows.map(cellsOf), ...(breaks.remarks.get(start) ?? [])]);
      return [start, { rows, totals, fields, isHeaded }];
    }),
  );
}

/** `title` is the rows above the header. */
export function findBlockTitles(title: Cell[][], columns: Cell[][], breaks: Breaks): BlockTitles | undefined {
  const rowCount = columns[0]?.length ?? 0;
  const blocks = findGaps(columns, breaks, title.length > 0);
  const [[firstStart, first] = []] = blocks;
  const leading = firstStart === first?.rows.length ? first : undefined;
  const current = new Map([...titleOf(title), ...(leading?.fields ?? [])]);
  const opening = current.get(UNLABELLED) ?? '';
  const seen = new Set([opening]);
  const titleRows = new Set<number>();
  for (const [start, gap] of blocks) {
    // A logger's "No signal" comes again and again, and a vehicle's name once, spelt much as the first.
    const name = gap.fields.get(UNLABELLED) ?? '';
    const isName =
      !seen.has(name) && (leading !== undefined || (/\d/.test(name) && spellingOf(name) === spellingOf(opening)));
    const isAlike = [...gap.fields.keys()].some((label) => (label === UNLABELLED ? isName : current.has(label)));
    const isTitle = gap !== leading && start < rowCount && (isAlike || gap.isHeaded);
    seen.add(name);
    for (const row of isTitle ? [...gap.rows, ...(leading?.rows ?? [])] : current.size > 0 ? gap.totals : [])
      titleRows.add(row);
    if (!isTitle) blocks.delete(start);
  }
  const fields = new Map([...current.keys()].map((label): [string, Cell[]] => [label, []]));
  if (titleRows.size === rowCount || titleRows.size + blocks.size === 0) return undefined;
  for (let row = 0; row < rowCount; row++) {
    for (const [label, value] of blocks.get(row)?.fields ?? []) current.set(label, value);
    if (!titleRows.has(row)) for (const [label, cells] of fields) cells.push(current.get(label) || null);
  }
  for (const [label, cells] of fields) {
    const isMeasure = MEASURE.test(String(cells[0])) && !/^\d+$/.test(String(cells[0]));
    if (isMeasure || cells.every((cell) => cell === cells[0])) fields.delete(label);
  }
  const nameField = [...fields].find(([label, [cell]]) => label === UNLABELLED || !DATE.test(String(cell)))?.[0];
  return { titleRows, fields, nameField };
}
