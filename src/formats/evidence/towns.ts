import table from './town-table.json';

/** How many people live within about a degree: 0 for no town, 1 for under 100,000, 2 for under a million, else 3. */
export function townLevel(lonDeg: number, latDeg: number): number {
  const runLength = (letters: string): number => Number(letters.replace(/./g, (one) => String(parseInt(one, 20) - 10)));
  const row = table.rows[Math.floor(latDeg + 90)] ?? '';
  const levels = row.replace(/(\d)([a-j]+)/g, (_, level: string, letters: string) => level.repeat(runLength(letters)));
  return Number(levels[Math.floor(lonDeg + 180) % 360] ?? 0);
}
