import type { Notify } from '../../engine/notices';
import type { ColumnRole } from '../read-options';
import type { Recognition, RowCounts } from '../recognition';
import type { Table } from '../table/table';
import type { Times } from '../time/read-times';

/** The part of a recognition that tracks and odometer logs share. */
export function describeRows(
  table: Table,
  columns: Partial<Record<ColumnRole, number>>,
  times?: Times,
): Omit<Recognition, 'counts'> {
  const roles = Object.entries({ ...times?.columns, ...columns }).filter(([, column]) => column !== undefined);
  return {
    file: table.name,
    format: table.format,
    rowCount: table.rowCount,
    columnNames: table.names,
    columns: Object.fromEntries(roles.map(([role, column]) => [role, table.names[column]])),
    units: {},
    timeForm: times?.form,
    timeZone: times?.zone,
    tripFields: [],
    tripCount: 0,
  };
}

/** `untimedFate` says what became of the rows without a time. */
export function reportCounts(table: Table, counts: RowCounts, notify: Notify, untimedFate: string): void {
  const tell = (count: number, level: 'info' | 'warning', code: string, what: string): void => {
    if (count > 0) notify({ level, code, message: `Rows ${what}: ${count} of ${table.rowCount}.`, file: table.name });
  };
  tell(counts.noFix, 'info', 'rows-without-fix', 'without a fix');
  tell(counts.atZero, 'info', 'rows-at-zero', 'at 0,0, taken as without a fix');
  tell(counts.outOfOrder, 'info', 'rows-out-of-order', 'earlier than the row above, and sorted by time');
  tell(counts.repeatedTime, 'info', 'repeated-times', 'that repeat a time');
  tell(counts.noTime, 'warning', 'rows-without-time', `without a readable time, ${untimedFate}`);
}
