import type { Notice, Notify } from '../../../engine/notices';
import { isWorkbook } from '../../containers/zip';
import type { InputFile } from '../../input-file';
import type { ReadOptions } from '../../read-options';
import { decodeText } from '../../text/decode';
import type { Table } from '../../table/table';

/** Delimited text or a workbook, already unpacked. */
export async function readTable(file: InputFile, options: ReadOptions, notify: Notify): Promise<Table> {
  if (isWorkbook(file)) return (await import('./workbook')).workbookTable(file, options, notify);
  const { delimitedTable } = await import('../../table/delimited');
  // The guess at an encoding is of no interest if the file turns out to be binary.
  const guesses: Notice[] = [];
  const text = decodeText(file, options, (notice) => guesses.push(notice));
  const table = delimitedTable(text, file.name, options, notify, file.lineNumbers);
  guesses.forEach((notice) => notify(notice));
  return table;
}
