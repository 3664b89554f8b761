import { isValue } from './layout';

const SAMPLE_LINES = 300;
const RULE = /^ *[-=]{2,}( +[-=]+)+ *$/;

const wordCount = (line: string): number => line.trim().split(/ +/).length;

/** Where each run of places starts that some line has filled, and how many blank places lie before it. */
function filledRuns(lines: string[]): { start: number; end: number; gap: number }[] {
  const places = Array.from({ length: Math.max(...lines.map(({ length }) => length)) }, (_, place) =>
    lines.some((line) => (line[place] ?? ' ') !== ' ') ? '#' : ' ',
  );
  return [...places.join('').matchAll(/( *)(#+)/g)].map(({ index, 0: all, 1: gap }) => ({
    start: index + gap.length,
    end: index + all.length,
    gap: gap.length,
  }));
}

/**
 * The places at which the cells start, in a table whose columns are lined up with spaces. Undefined unless a rule under
 * the header shows them, or splitting at every space would go wrong, as it does where cells are empty or hold spaces.
 */
export function fixedWidthCuts(head: string, isSpaced: boolean): number[] | undefined {
  const lines = head
    .split('\n')
    .slice(0, SAMPLE_LINES)
    .filter((line) => line.trim() !== '');
  const rule = lines.slice(0, 20).find((line) => RULE.test(line));
  if (rule && !lines.some((line) => line.includes('\t')))
    return [
      0,
      ...filledRuns([rule])
        .slice(1)
        .map(({ start }) => start),
    ];

  const isRow = (line: string): boolean => line.split(/ +/).filter(isValue).length >= 2 && /\d[.,]\d{3}/.test(line);
  const rows = lines.slice(0, -1).filter(isRow);
  const header = lines.slice(0, lines.indexOf(rows[0])).findLast((line) => wordCount(line) >= 3);
  if (!isSpaced || rows.length < 2 || !header || head.includes('"')) return undefined;
  if (rows.every((row) => wordCount(row) === wordCount(header))) return undefined;
  // A single space may lie inside a cell: between a date and its time, or the words of a name.
  const isWhole = ({ start, end }: { start: number; end: number }): boolean =>
    header.slice(start, end).trim() !== '' && rows.some((row) => row.slice(start, end).trim() !== '');
  const runs = filledRuns([header, ...rows]);
  const starts = runs.filter((run, i) => i === 0 || run.gap > 1 || (isWhole(run) && runs.slice(0, i).some(isWhole)));
  const isLinedUp =
    starts.length >= 3 && starts.every((run, i) => header.slice(run.start, starts[i + 1]?.start).trim() !== '');
  return isLinedUp ? [0, ...starts.slice(1).map(({ start }) => start)] : undefined;
}

/** A line that has words across most of the cuts, as a title or a count of rows has, is one cell. */
export function splitAtCuts(line: string, cuts: number[]): string[] {
  const cutsWord = (cut: number): boolean => cut > 0 && /\S\S/.test(line.slice(cut - 1, cut + 1));
  const reached = cuts.filter((cut) => cut > 0 && cut < line.length);
  if (reached.filter(cutsWord).length > reached.length / 2) return [line.trim()];
  // A number that is set to the right grows to the left.
  const starts = cuts.map((cut) => (cutsWord(cut) ? line.lastIndexOf(' ', cut) + 1 : cut));
  return starts.map((start, i) => line.slice(start, starts[i + 1]).trim());
}
