import { OmmgpsError } from '../../../engine/errors';
import { countOf, msg } from '../../../engine/message';
import type { Notice } from '../../../engine/notices';
import type { Trip } from '../../../engine/trip';
import type { Witnesses } from '../../../formats/evidence/inquiry';
import type { InputFile } from '../../../formats/input-file';
import { LIMITS } from '../../../formats/limits';
import { readControl, type ReadOptions } from '../../../formats/read-options';
import { withDefaults } from '../../../formats/table/rows';
import { findSeries, vehicleColumn } from '../../../formats/tracks/series';
import { PartReader } from './part-reader';
import { planParts, type Batch } from './plan-parts';
import { sampleOf } from './sample';
import { SeriesIndex, type TextFile } from './series-index';

/** Large files with the same columns, sorted out on disk. */
export interface LargeTable {
  index: SeriesIndex;
  reader: PartReader;
  parts: Batch[][];
  /** Runs of rows from all over it. */
  sample: Trip[];
  sampleNotices: Notice[];
}

export interface Opening {
  options: ReadOptions;
  beside: InputFile[];
  witnesses?: Witnesses;
  partBytes: number;
  /** Awaited between steps, with the bytes and rows that the step took from the files. */
  advance(byteCount: number, rowCount: number): Promise<void>;
}

async function indexFiles(files: TextFile[], tripFields: string[], { advance }: Opening): Promise<SeriesIndex> {
  const { head } = files[0].layout;
  const vehicleField = head.names[vehicleColumn(head, false) ?? -1] ?? tripFields.at(-2);
  const index = new SeriesIndex({ tripFields, vehicleField });
  index.lastLine = files[0].linesBefore;
  try {
    for (const file of files) {
      file.linesBefore = index.lastLine;
      await index.add(file, advance);
    }
  } catch (error) {
    index.store.close();
    throw error;
  }
  return index;
}

function checkSize(part: Batch[]): void {
  const { rows, series } = part.reduce((largest, batch) => (batch.rows > largest.rows ? batch : largest));
  if (rows <= LIMITS.tripRows) return;
  throw new OmmgpsError(
    'too-large',
    msg`One trip has ${countOf(rows, 'row')}, and the limit is ${countOf(LIMITS.tripRows, 'row')}.`,
    msg`If it is several vehicles or trips, set ${readControl('tripFields')} or ${readControl('tripGapS')}.`,
    { file: series.file.file.name },
  );
}

/** The files' lines are numbered on from the first one's `linesBefore`. The caller closes the index's store. */
export async function openLargeTable(files: TextFile[], opening: Opening): Promise<LargeTable> {
  const { options, beside, partBytes, advance } = opening;
  const { head } = files[0].layout;
  const reader = new PartReader(files, options, beside, opening.witnesses);
  let tripFields = findSeries(head, withDefaults(head, options)).columns.map((column) => head.names[column]);
  for (let isSecondTry = false; ; isSecondTry = true) {
    const index = await indexFiles(files, tripFields, opening);
    try {
      const sampleNotices: Notice[] = [];
      const sample = await reader.read(sampleOf(index, partBytes), (said) => sampleNotices.push(said));
      if (!sample) {
        const remedy = msg`Export it again, and check that no filter leaves everything out.`;
        throw new OmmgpsError('empty-input', msg`The file has no rows of data.`, remedy, { file: head.name });
      }
      // The start of a file shows only the names of its columns, and the sample shows what they do.
      const found = sample.recognised[0].tripFields;
      if (!isSecondTry && found.length > 0 && found.join('\n') !== tripFields.join('\n')) {
        tripFields = found;
        index.store.close();
        await advance(-files.reduce((sum, { file }) => sum + file.size, 0), -index.rows);
        continue;
      }
      reader.settled = sample.settled;
      // Times of day are dated by counting midnights from the first row.
      const isUndated = options.startDate !== undefined || sampleNotices.some(({ code }) => code === 'no-date');
      const gapMs = isUndated ? Infinity : sample.settled.gapMs;
      const parts = await planParts({ index, reader, partBytes, gapMs, pause: () => advance(0, 0) });
      parts.forEach(checkSize);
      return { index, reader, parts, sample: sample.trips.map(({ trip }) => trip), sampleNotices };
    } catch (error) {
      index.store.close();
      throw error;
    }
  }
}
