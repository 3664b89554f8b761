import type { Notify } from '../../engine/notices';
import { isWorkbook } from '../containers/zip';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { decodeText } from '../text/decode';
import type { Table } from './table';

/** Delimited text or a workbook, already unpacked. */
export async function readTable(file: InputFile, options: ReadOptions, notify: Notify): Promise<Table> {
  if (isWorkbook(file)) return (await import('./workbook')).workbookTable(file, options, notify);
  const { delimitedTable } = await import('./delimited');
  return delimitedTable(decodeText(file, options, notify), file.name, options, notify);
}
