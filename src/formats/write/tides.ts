import type { TidesTable } from '../../reports/service/tides';
import { csvCell } from './csv-cells';

const ROWS_A_CHUNK = 1000;

/** A TIDES table as CSV. */
export function* writeTides({ columns, rows }: TidesTable): Generator<string> {
  yield `${columns.join(',')}\n`;
  for (let first = 0; first < rows.length; first += ROWS_A_CHUNK) {
    yield rows
      .slice(first, first + ROWS_A_CHUNK)
      .map((cells) => `${cells.map(csvCell).join(',')}\n`)
      .join('');
  }
}
