/** In order of preference: where a comma and another both fit, the comma is a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ',', ' '];
const SAMPLE_LINES = 200;
/** More than this over several lines follows a stray quotation mark, and is rows and not one cell. */
const LONGEST_QUOTED = 500;
const NAMED: Record<string, string> = { tab: '\t', '\\t': '\t', space: ' ', comma: ',', semicolon: ';' };

/** The share of lines that hold the separator as often as most do, or that at least hold it. */
function regularity(lines: string[], separator: string): number {
  const counts = lines.map((line) => (separator === ' ' ? line.trim().split(/ +/) : line.split(separator)).length);
  const tally = new Map<number, number>();
  for (const count of counts) if (count > 1) tally.set(count, (tally.get(count) ?? 0) + 1);
  return (Math.max(0, ...tally.values()) + 3 * counts.filter((count) => count > 1).length) / (4 * lines.length);
}

/** From the start of a text. A space stands for any run of spaces. */
export function findSeparator(text: string, given?: string): string {
  if (given) return Object.hasOwn(NAMED, given) ? NAMED[given] : given;
  const declared = /^"?sep=(.)/i.exec(text);
  if (declared) return declared[1];
  const lines = text
    .replace(/"[^"]*("|$)/g, (quoted) => (quoted.length > LONGEST_QUOTED && quoted.includes('\n') ? quoted : 'q'))
    .split('\n')
    .filter((line) => line.trim() !== '')
    .slice(0, SAMPLE_LINES);
  const scores = SEPARATORS.map((separator) => regularity(lines, separator));
  const best = Math.max(...scores.slice(0, -1));
  const spaces = scores[scores.length - 1];
  if (best < 0.4 && spaces > 0.6) return ' ';
  const likely = SEPARATORS.slice(0, -1).filter((_, i) => best > 0 && scores[i] >= 0.8 * best);
  // Every row can hold a list such as a;b in one of its cells, but the header will not.
  const cellCount = (line: string, separator: string): number => line.split(separator).length;
  const splitsHeader = (separator: string): boolean =>
    lines.some(
      (line) =>
        !/\d[.,:]\d/.test(line) &&
        line.includes(separator) &&
        Math.abs(cellCount(line, separator) - cellCount(lines[lines.length >> 1], separator)) <= 1,
    );
  const closest = likely.filter((separator) => scores[SEPARATORS.indexOf(separator)] >= 0.95 * best);
  return closest.find(splitsHeader) ?? likely.find(splitsHeader) ?? closest[0] ?? ',';
}
