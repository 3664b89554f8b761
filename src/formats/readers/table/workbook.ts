import readWorkbook from 'read-excel-file/universal';
import { OmmgpsError } from '../../../engine/errors';
import type { Cell } from '../../../engine/features';
import { HOUR_MS } from '../../../engine/geodesy/time';
import { msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import { unzip } from '../../containers/zip';
import type { InputFile } from '../../input-file';
import { LIMITS } from '../../limits';
import { readControl, type ReadOptions } from '../../read-options';
import { SERIAL_EPOCH_MS } from '../../time/numeric';
import { findTimeColumns } from '../../time/time-columns';
import { TableBuilder } from '../../table/builder';
import { findCoordinateColumns } from '../../table/coordinate-columns';
import { geometryColumn } from '../../features/geometry-column';
import type { Table } from '../../table/table';

interface Sheet {
  sheet: string;
  data: unknown[][];
}

/** Workbooks from old Macs count from 1904. */
const DAY_ZEROS_MS = [SERIAL_EPOCH_MS, Date.UTC(1904, 0, 1)];
const GLANCE_ROWS = 300;

/** A spreadsheet's dates have no zone, so they become text without one. A time of day is a date near day zero. */
function dateText(date: Date): Cell {
  if (Number.isNaN(date.getTime())) return null;
  const iso = date.toISOString().replace(/(\.000)?Z$/, '');
  const hours = DAY_ZEROS_MS.map((zeroMs) => Math.floor((date.getTime() - zeroMs) / HOUR_MS)).find(
    (count) => count >= 0 && count < 72,
  );
  return hours === undefined ? iso.replace('T', ' ') : `${String(hours).padStart(2, '0')}${iso.slice(13)}`;
}

function toCell(value: unknown, stepMs: number): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === 'object') return dateText(new Date(Math.round(Number(value) / stepMs) * stepMs));
  return typeof value === 'number' ? value : String(value);
}

async function readSheets(file: InputFile): Promise<Sheet[]> {
  // The library checks neither sizes nor checksums.
  unzip(file, LIMITS.unpackedBytes);
  try {
    const sheets = await readWorkbook(new Blob([file.bytes as BlobPart]), { trim: false });
    // A sheet that is a chart comes without data.
    return sheets.filter(({ data }) => Array.isArray(data));
  } catch (cause) {
    const remedy = msg`Open it in a spreadsheet and save it again, as xlsx or CSV.`;
    throw new OmmgpsError('bad-value', msg`The workbook cannot be read.`, remedy, { file: file.name, cause });
  }
}

function sheetTable(name: string, data: Sheet['data'], options: ReadOptions, notify: Notify): Table {
  const builder = new TableBuilder(name, 'xlsx', data.length);
  // The library rounds down, so 10:00:01 can come back a millisecond early. That shows unless the times are that fine.
  const fine = data.some((row) =>
    row.some((value) => typeof value === 'object' && (Number(value) - SERIAL_EPOCH_MS + 1) % 10 > 1),
  );
  data.forEach((row, r) =>
    builder.add(
      row.map((value) => toCell(value, fine ? 1 : 10)),
      r + 1,
    ),
  );
  return builder.finish(options, notify);
}

/** Positions count for most, then times. A sheet that is empty, or lacks a column that the user names, comes last. */
function fitness({ sheet, data }: Sheet, options: ReadOptions): number {
  try {
    const head = sheetTable(sheet, data.slice(0, GLANCE_ROWS), options, () => undefined);
    const isPlaced = head.hasHeader && (findCoordinateColumns(head, options) ?? geometryColumn(head)) !== undefined;
    return (isPlaced ? 2 : 0) + (head.hasHeader && findTimeColumns(head, options) ? 1 : 0);
  } catch (error) {
    if (error instanceof OmmgpsError) return -1;
    throw error;
  }
}

function bestSheet(sheets: Sheet[], file: string, options: ReadOptions, notify: Notify): Sheet | undefined {
  const [best, ...others] = sheets
    .filter(({ data }) => data.length > 0)
    .map((sheet) => ({ ...sheet, fit: fitness(sheet, options) }))
    .sort((a, b) => b.fit - a.fit || b.data.length - a.data.length);
  if (others.length > 0) {
    const message = msg`Read the sheet ${best.sheet}, and not ${others.map(({ sheet }) => sheet).join(', ')}. To change that, set ${readControl('sheet')}.`;
    notify(notice('assumption', 'sheet-chosen', message, { file }));
  }
  return best;
}

export async function workbookTable(file: InputFile, options: ReadOptions, notify: Notify): Promise<Table> {
  const sheets = await readSheets(file);
  const wanted = options.sheet?.toLowerCase();
  const chosen = wanted
    ? sheets.find(({ sheet }) => sheet.toLowerCase() === wanted)
    : bestSheet(sheets, file.name, options, notify);
  if (wanted && !chosen) {
    const remedy = msg`Set ${readControl('sheet')} to one of: ${sheets.map(({ sheet }) => sheet).join(', ')}.`;
    throw new OmmgpsError('bad-setting', msg`There is no sheet "${options.sheet ?? ''}".`, remedy, { file: file.name });
  }
  return sheetTable(file.name, chosen?.data ?? [], options, notify);
}
