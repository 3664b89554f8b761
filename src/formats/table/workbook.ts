import readWorkbook from 'read-excel-file/universal';
import { OmmgpsError } from '../../engine/errors';
import type { Cell } from '../../engine/features';
import type { Notify } from '../../engine/notices';
import { unzip } from '../containers/zip';
import type { InputFile } from '../input-file';
import { LIMITS } from '../limits';
import { optionName, type ReadOptions } from '../read-options';
import { TableBuilder } from './builder';
import type { Table } from './table';

const DAY_ZERO_MS = Date.UTC(1899, 11, 30);

/** A spreadsheet's dates have no zone, so they become text without one. A time of day is a date near day zero. */
function dateText(date: Date): Cell {
  if (Number.isNaN(date.getTime())) return null;
  const iso = date.toISOString().replace(/(\.000)?Z$/, '');
  const hours = Math.floor((date.getTime() - DAY_ZERO_MS) / 3_600_000);
  if (hours >= 0 && hours < 72) return `${String(hours).padStart(2, '0')}${iso.slice(13)}`;
  return iso.replace('T', ' ');
}

function toCell(value: unknown, stepMs: number): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === 'object') return dateText(new Date(Math.round(Number(value) / stepMs) * stepMs));
  return typeof value === 'number' ? value : String(value);
}

async function readSheets(file: InputFile): Promise<{ sheet: string; data: unknown[][] }[]> {
  // The library checks neither sizes nor checksums.
  unzip(file, LIMITS.unpackedBytes);
  try {
    return await readWorkbook(new Blob([file.bytes as BlobPart]), { trim: false });
  } catch (cause) {
    const remedy = 'Open it in a spreadsheet and save it again, as xlsx or CSV.';
    throw new OmmgpsError('bad-value', 'The workbook cannot be read.', remedy, { file: file.name, cause });
  }
}

export async function workbookTable(file: InputFile, options: ReadOptions, notify: Notify): Promise<Table> {
  const sheets = await readSheets(file);
  const wanted = options.sheet?.toLowerCase();
  const chosen = wanted
    ? sheets.find(({ sheet }) => sheet.toLowerCase() === wanted)
    : sheets.toSorted((a, b) => b.data.length - a.data.length)[0];
  if (!chosen) {
    const remedy = `Set ${optionName('sheet')} to one of: ${sheets.map(({ sheet }) => sheet).join(', ')}.`;
    throw new OmmgpsError('bad-setting', `There is no sheet "${options.sheet}".`, remedy, { file: file.name });
  }
  const others = sheets.filter((other) => other !== chosen && other.data.length > 0).map(({ sheet }) => sheet);
  if (!wanted && others.length > 0) {
    const message = `Read the longest sheet, ${chosen.sheet}, and not ${others.join(', ')}. To change that, set ${optionName('sheet')}.`;
    notify({ level: 'assumption', code: 'sheet-chosen', message, file: file.name });
  }
  const builder = new TableBuilder(file.name, 'xlsx', chosen.data.length);
  // The library rounds down, so 10:00:01 can come back a millisecond early. That shows unless the times are that fine.
  const fine = chosen.data.some((row) =>
    row.some((value) => typeof value === 'object' && (Number(value) - DAY_ZERO_MS + 1) % 10 > 1),
  );
  chosen.data.forEach((row, r) =>
    builder.add(
      row.map((value) => toCell(value, fine ? 1 : 10)),
      r + 1,
    ),
  );
  return builder.finish(options, notify);
}
