import { isValue } from './layout';

const SAMPLE_LINES = 300;
const RULE = /^ *[-=]{2,}( +[-=]+)+ *$/;

/** Places that some line has filled, and how many blank places lie before them. */
interface Span {
  start: number;
  end: number;
  gap: number;
}

const wordsOf = (line: string): Span[] =>
  [...line.matchAll(/( *)([^ ]+)/g)].map(({ index, 0: all, 1: gap }) => ({
    start: index + gap.length,
    end: index + all.length,
    gap: gap.length,
  }));

function filledSpans(lines: string[]): Span[] {
  const places = Array.from({ length: Math.max(...lines.map(({ length }) => length)) }, (_, place) =>
    lines.some((line) => (line[place] ?? ' ') !== ' ') ? '#' : ' ',
  );
  return wordsOf(places.join(''));
}

const cutsAt = (cells: Span[]): number[] => [0, ...cells.slice(1).map(({ start }) => start)];
const fills = (line: string, { start, end }: Span): boolean => line.slice(start, end).trim() !== '';

/** A single space may lie inside a cell: between a date and its time, or the words of a name. */
function headedCells(header: string, rows: string[]): Span[] {
  const isWhole = (span: Span): boolean => fills(header, span) && rows.some((row) => fills(row, span));
  const cells: Span[] = [];
  for (const span of filledSpans([header, ...rows])) {
    const last = cells.at(-1);
    if (!last || span.gap > 1 || (isWhole(span) && isWhole(last))) cells.push(span);
    else last.end = span.end;
  }
  return cells;
}

/** True when each heading starts or ends just where its values do. */
function isAligned(header: string, rows: string[], cells: Span[]): boolean {
  return cells.every(({ start, end }, i) => {
    const [heading, values] = [[header], rows].map((lines) => filledSpans(lines.map((line) => line.slice(start, end))));
    if (heading.length === 0 || values.length === 0) return heading.length > 0 || i === 0;
    return heading[0].start === values[0].start || heading.at(-1)?.end === values.at(-1)?.end;
  });
}

function unheadedCuts(rows: string[]): number[] | undefined {
  if (rows.every((row) => wordsOf(row).length === wordsOf(rows[0]).length)) return undefined;
  const isNumber = ({ start, end }: Span): boolean => rows.every((row) => !isNaN(Number(row.slice(start, end))));
  const spans = filledSpans(rows);
  const cells = spans.filter((span, i) => i === 0 || span.gap > 1 || isNumber(span) || isNumber(spans[i - 1]));
  return cells.filter(isNumber).length >= 2 ? cutsAt(cells) : undefined;
}

/**
 * The places at which the cells start, in a table whose columns are lined up with spaces. Undefined unless a rule under
 * the header shows them, or splitting at the separator would go wrong, as it does where cells are empty or hold spaces.
 */
export function fixedWidthCuts(head: string, separator: string): number[] | undefined {
  const lines = head
    .split('\n')
    .slice(0, SAMPLE_LINES)
    .filter((line) => line.trim() !== '');
  const rule = lines.slice(0, 20).find((line) => RULE.test(line));
  if (rule && !lines.some((line) => line.includes('\t'))) return cutsAt(wordsOf(rule));

  const isRow = (line: string): boolean => line.split(/ +/).filter(isValue).length >= 2 && /\d[.,]\d{3}/.test(line);
  const rows = lines.slice(0, -1).filter(isRow);
  if (rows.length < 2 || head.includes('"') || !/[ ,]/.test(separator)) return undefined;
  const header = lines.slice(0, lines.indexOf(rows[0])).findLast((line) => wordsOf(line).length >= 3);
  if (!header) return separator === ' ' ? unheadedCuts(rows) : undefined;

  const cells = headedCells(header, rows);
  const isLinedUp = cells.length >= 3 && cells.every((cell, i) => i === 0 || fills(header, cell));
  const wordCount = wordsOf(header).length;
  // A comma may be a decimal mark, or part of an address.
  if (separator === ',')
    return isLinedUp && !header.includes(',') && isAligned(header, rows, cells) ? cutsAt(cells) : undefined;
  const splitsEvenly = rows.every((row) => wordsOf(row).length === wordCount);
  return isLinedUp && (!splitsEvenly || (cells.length < wordCount && isAligned(header, rows, cells)))
    ? cutsAt(cells)
    : undefined;
}

/** A line that has words across most of the cuts, as a title or a count of rows has, is one cell. */
export function splitAtCuts(line: string, cuts: number[]): string[] {
  const cutsWord = (cut: number): boolean => cut > 0 && /\S\S/.test(line.slice(cut - 1, cut + 1));
  const reached = cuts.filter((cut) => cut > 0 && cut < line.length);
  if (reached.filter(cutsWord).length > reached.length / 2 || /^\s*(page \d|\(?\d+ rows\b)/i.test(line))
    return [line.trim()];
  // A number that is set to the right grows to the left.
  const starts = cuts.map((cut) => (cutsWord(cut) ? line.lastIndexOf(' ', cut) + 1 : cut));
  return starts.map((start, i) => line.slice(start, starts[i + 1]).trim());
}
