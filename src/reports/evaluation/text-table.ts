/** Lays rows out in columns: the first `textColumns` flush left, the others flush right. */
export function textTable(rows: string[][], textColumns = 1): string {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

export function formatNumber(value: number | undefined, decimals = 1): string {
  return value === undefined || Number.isNaN(value) ? '-' : value.toFixed(decimals);
}

export function formatShare(part: number, whole: number): string {
  if (whole === 0) return '-';
  const percent = Math.round((100 * part) / whole);
  // Rounding must not hide that there are some, or that some are missing.
  if (percent === 0 && part > 0) return '<1%';
  return percent === 100 && part < whole ? '>99%' : `${percent}%`;
}
