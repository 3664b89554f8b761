import { OmmgpsError } from '../../engine/errors';
import { aside, msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import { inputControl } from '../../engine/settings/inputs';
import { formatInWords, formatOf, formatsHolding, readerOf, type Format } from '../catalogue/formats';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import type { Rows } from '../table/rows';

function notRows(format: Format, file: string): OmmgpsError {
  const isGnss = format.holds.includes('observations') || format.holds.includes('navigation');
  const remedy = isGnss
    ? msg`Give RINEX files as observations ${aside(inputControl('observations'))} and satellite orbits ${aside(inputControl('navigation'))}.`
    : msg`Give ${formatsHolding('track')}.`;
  const problem = msg`This is not a table or a track: it looks like ${formatInWords(format)}.`;
  return new OmmgpsError('unknown-format', problem, remedy, { file });
}

/** One unpacked file of any track format, as a table. Its other parts, if it has any, are looked for in `beside`. */
export async function readRows(
  file: InputFile,
  options: ReadOptions,
  notify: Notify,
  beside: InputFile[] = [],
): Promise<Rows> {
  const format = formatOf(file);
  const rows = await (await readerOf(format)).rows?.({ file, beside, options, notify });
  if (!rows) throw notRows(format, file.name);
  if (rows.rowCount > 0) return rows;
  const remedy = msg`Export it again, and check that no filter leaves everything out.`;
  throw new OmmgpsError('empty-input', msg`The file has no rows of data.`, remedy, { file: file.name });
}
