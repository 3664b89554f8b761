import type { ErrorRecord } from '../engine/errors';
import { inEnglish, type Message } from '../engine/message';
import type { LayerId } from '../reports/layer';

export interface UnsavedReason {
  /** `text` in English. */
  reason: string;
  text: Message;
}

export function because(text: Message): UnsavedReason {
  return { reason: inEnglish(text), text };
}

/** Rows of one trip that are not in the target, for one reason. */
export interface UnsavedRows extends UnsavedReason {
  tripId: string;
  /** Indexes into the result layer, from 0. */
  rows: number[];
}

export interface ColumnLeftOut extends UnsavedReason {
  name: string;
  /** `absent` and `read-only` columns are left out with a warning. An `unfit` one stops the save unless allowed. */
  kind: 'absent' | 'read-only' | 'unfit';
}

/** Each row is counted once: as `added`, `unchanged`, `missing` or `rowsLeftOut`. */
export interface LayerSaveReport {
  layerId: LayerId;
  url: string;
  rowCount: number;
  added: number;
  /** Already in the target exactly as they are now, so not sent again. */
  unchanged: number;
  /** Features of earlier saves of these trips that were deleted. */
  removed: number;
  /** Those known to be still there, because their trip is not complete or the deletion failed. */
  oldRemaining: number;
  missing: UnsavedRows[];
  /** Left out on purpose, so saving again would not change them. */
  rowsLeftOut: UnsavedRows[];
  columnsLeftOut: ColumnLeftOut[];
}

/** Plain data. To resume an incomplete save, make the same call again. */
export interface SaveReport {
  /** Nothing is missing and nothing old remains. */
  complete: boolean;
  layers: LayerSaveReport[];
  /** Why the save is not complete. */
  error?: ErrorRecord;
}

const MOST_RANGES = 12;

export function countRows(groups: UnsavedRows[]): number {
  return groups.reduce((sum, group) => sum + group.rows.length, 0);
}

/** As people count them, from 1: "3, 7-9". */
export function rowRanges(rows: number[]): string {
  const ranges: [number, number][] = [];
  for (const row of rows) {
    const last = ranges.at(-1);
    if (last?.[1] === row) last[1] = row + 1;
    else ranges.push([row + 1, row + 1]);
  }
  const shown = ranges.slice(0, MOST_RANGES).map(([from, to]) => (from === to ? `${from}` : `${from}-${to}`));
  return shown.join(', ') + (ranges.length > MOST_RANGES ? ' and more' : '');
}

function describeRows(fate: string, { tripId, rows, reason }: UnsavedRows): string {
  const which = rows.length === 1 ? `row ${rowRanges(rows)}` : `${rows.length} rows (${rowRanges(rows)})`;
  return `  ${fate}: ${which}${tripId ? ` of trip "${tripId}"` : ''}. ${reason}`;
}

/** The report in English, a line at a time. */
export function describeSave(report: SaveReport): string[] {
  const lines = report.layers.flatMap((layer) => [
    `${layer.layerId}: ${layer.added + layer.unchanged} of ${layer.rowCount} rows are in ${layer.url} ` +
      `(${layer.added} added, ${layer.unchanged} there already, ${layer.removed} old ones removed).`,
    ...layer.missing.map((rows) => describeRows('Missing', rows)),
    ...layer.rowsLeftOut.map((rows) => describeRows('Left out', rows)),
    ...(layer.oldRemaining > 0 ? [`  Features of an earlier save that are still there: ${layer.oldRemaining}.`] : []),
  ]);
  return report.error ? [...lines, `${report.error.problem} ${report.error.remedy}`] : lines;
}
