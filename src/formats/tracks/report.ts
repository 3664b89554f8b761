import { inEnglish, msg, type Message } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { ColumnRole } from '../read-options';
import type { Recognition, RowCounts } from '../recognition';
import { columnNames } from '../table/find-column';
import type { Table } from '../table/table';
import type { Times } from '../time/read-times';

/** The part of a recognition that tracks and odometer logs share. */
export function describeRows(
  table: Table,
  columns: Partial<Record<ColumnRole, number>>,
  times?: Times,
): Omit<Recognition, 'counts'> {
  return {
    file: table.name,
    format: table.format,
    rowCount: table.rowCount,
    columnNames: table.names,
    columns: columnNames(table, { ...times?.columns, ...columns }),
    units: {},
    timeForm: times && inEnglish(times.form),
    timeFormText: times?.form,
    timeZone: times?.zone,
    tripFields: [],
    tripCount: 0,
  };
}

/** A track keeps its rows without a time, and a log leaves them out. */
export function reportCounts(table: Table, counts: RowCounts, notify: Notify, untimed: 'kept' | 'left out'): void {
  const { noFix, atZero, outOfOrder, repeatedTime, noTime } = counts;
  const all = table.rowCount;
  const tell = (count: number, level: 'info' | 'warning', code: string, which: Message): void => {
    if (count > 0) notify(notice(level, code, msg`Rows ${which}: ${count} of ${all}.`, { file: table.name }));
  };
  tell(noFix, 'info', 'rows-without-fix', msg`without a fix`);
  tell(atZero, 'info', 'rows-at-zero', msg`at 0,0, taken as without a fix`);
  tell(outOfOrder, 'info', 'rows-out-of-order', msg`earlier than the row above, and sorted by time`);
  tell(repeatedTime, 'info', 'repeated-times', msg`that repeat a time`);
  const fate = untimed === 'kept' ? msg`and kept` : msg`left out`;
  tell(noTime, 'warning', 'rows-without-time', msg`without a readable time, ${fate}`);
}
