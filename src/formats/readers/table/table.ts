import { isZip } from '../../containers/signature';
import { tableRows } from '../../features/table-rows';
import type { ReadOptions } from '../../read-options';
import type { Table } from '../../table/table';
import { prjOf } from '../../text/sidecars';
import type { Reader } from '../reader';
import { readTable } from './read-table';

const SAMPLE_BYTES = 2 ** 18;

/** Columbus loggers write 160606 for a date, year first. */
function loggerDefaults({ names }: Table): ReadOptions {
  const isColumbus = names.slice(0, 5).join() === 'INDEX,TAG,DATE,TIME,LATITUDE N/S';
  return isColumbus ? { dateOrder: 'ymd', timeUnit: 'hhmmss', speedUnit: 'km/h' } : {};
}

export const reader: Reader = {
  async sample({ file: { name, bytes }, options, notify }) {
    const start = { name, bytes: isZip(bytes) ? bytes : bytes.subarray(0, SAMPLE_BYTES) };
    const rows = await readTable(start, options, notify);
    return { format: rows.format, rows };
  },
  async rows({ file, beside, options, notify }) {
    const table = await readTable(file, options, notify);
    return tableRows({ ...table, defaults: { crs: prjOf(file, beside), ...loggerDefaults(table) } }, options, notify);
  },
  async layers({ file, beside, options, notify }, wanted) {
    const { tableLayer } = await import('../../features/table-layer');
    const table = await readTable(file, options, notify);
    return [await tableLayer(table, wanted, { ...options, crs: prjOf(file, beside) ?? options.crs }, notify)];
  },
};
