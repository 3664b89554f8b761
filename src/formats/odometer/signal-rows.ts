import type { Cell } from '../../engine/features';
import { isNumeric, namedColumns } from '../table/find-column';
import { checkTableSize, type Table } from '../table/table';

/**
 * OBD and CAN loggers often write one signal a row: its name, value and unit. This gives each signal a column, named
 * with its unit, and leaves any other table as it is.
 */
export function withSignalColumns<Rows extends Table>(table: Rows): Rows {
  const value = namedColumns(table, 'value').find(({ column }) => isNumeric(table, column))?.column;
  const [signal, unit] = (['signal', 'unit'] as const).map(
    (meaning) => namedColumns(table, meaning).find(({ column }) => !isNumeric(table, column))?.column,
  );
  if (value === undefined || (signal ?? unit) === undefined) return table;

  const signals = new Map<string, Cell[]>();
  table.columns[value].forEach((cell, row) => {
    const title = signal === undefined ? table.names[value] : table.columns[signal][row];
    const unitText = unit === undefined ? null : table.columns[unit][row];
    const name = `${title ?? ''}${unitText ? ` (${unitText})` : ''}`;
    const cells = signals.get(name) ?? new Array<Cell>(table.rowCount).fill(null);
    if (!signals.has(name)) checkTableSize(table.rowCount, signals.set(name, cells).size, table.name);
    cells[row] = cell;
  });
  const isKept = (_: unknown, column: number): boolean => ![value, signal, unit].includes(column);
  return {
    ...table,
    names: [...table.names.filter(isKept), ...signals.keys()],
    columns: [...table.columns.filter(isKept), ...signals.values()],
  };
}
