import type { Cell } from '../../engine/features';
import { isValue } from './layout';

/** One line of a title, such as "Device: Van 1". */
interface TitleField {
  label: string;
  value: string;
  /** A label with a colon is a title's wherever it stands. */
  hasColon: boolean;
}

export interface BlockTitles {
  /** The rows that are titles and not data. */
  titleRows: Set<number>;
  /** For each label whose value changes from block to block, that value on every row. */
  fields: Map<string, Cell[]>;
}

/** The name of the column that takes a title without a label. */
const UNLABELLED = 'block_title';

function fieldOf(row: Cell[], width: number): TitleField | undefined {
  const [first, ...rest] = row.map((cell) => String(cell ?? '').trim()).filter(Boolean);
  if (first === undefined || (rest.length > 1 && !first.endsWith(':')) || width < 3) return undefined;
  const labelled = /^([^\d:]{1,40}):\s*(.*)$/.exec(first);
  if (labelled) return { label: labelled[1].trim(), value: labelled[2] || (rest[0] ?? ''), hasColon: true };
  if (isValue(first) || rest.length > 1) return undefined;
  return { label: rest.length > 0 ? first : UNLABELLED, value: rest[0] ?? first, hasColon: false };
}

/**
 * Reports give each vehicle a block of rows under a title like the one at the top. `title` is the rows above the header,
 * and `width` is the header's.
 */
export function findBlockTitles(title: Cell[][], columns: Cell[][], width: number): BlockTitles | undefined {
  const rowCount = columns[0]?.length ?? 0;
  const fieldAt = (row: number): TitleField | undefined =>
    fieldOf(
      columns.map((cells) => cells[row]),
      width,
    );
  const first = fieldAt(0);
  const opening = [
    ...title.flatMap((row) => fieldOf(row, width) ?? []),
    ...(first?.hasColon || first?.label === UNLABELLED ? [first] : []),
  ];
  if (opening.length === 0) return undefined;

  const current = new Map(opening.map(({ label, value }) => [label, value]));
  const fields = new Map([...current.keys()].map((label): [string, Cell[]] => [label, []]));
  const titleRows = new Set<number>();
  for (let row = 0; row < rowCount; row++) {
    const mayBeTitle = columns[2][row] === null || String(columns[0][row]).endsWith(':');
    const field = mayBeTitle ? fieldAt(row) : undefined;
    if (field && (field.hasColon || current.has(field.label))) {
      titleRows.add(row);
      if (current.has(field.label)) current.set(field.label, field.value);
    } else for (const [label, cells] of fields) cells.push(current.get(label) || null);
  }
  for (const [label, cells] of fields) if (cells.every((cell) => cell === cells[0])) fields.delete(label);
  return titleRows.size > 0 && titleRows.size < rowCount ? { titleRows, fields } : undefined;
}
