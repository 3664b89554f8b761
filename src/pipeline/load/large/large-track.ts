import { OmmgpsError } from '../../../engine/errors';
import { groupBy } from '../../../engine/group-by';
import { msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import type { Trip } from '../../../engine/trip';
import { readTrips } from '../../../formats/inputs/read-trips';
import type { Recognition } from '../../../formats/recognition';
import { readWhole, type StreamedFile } from '../../../formats/streamed/streamed-file';
import { headerLine, textLayoutOf } from '../../../formats/streamed/text-layout';
import { isSidecar } from '../../../formats/text/sidecars';
import { heedCancel } from '../../cancel';
import { errorText } from '../../error-text';
import type { Reading } from '../sources';
import { placeInOrder, type LargeTrack, type PlacedTrip } from '../trip-parts';
import { openLargeTable, type LargeTable, type Opening } from './large-table';
import { PartNotices } from './part-notices';
import type { TextFile } from './series-index';
import { nameSeries, TripNamer } from './trip-names';

/** Among several, what cannot be read is reported and the rest goes on, unless the user could settle the matter. */
function isSkippable(error: unknown): error is OmmgpsError {
  const fatal = ['ambiguous', 'bad-setting', 'cancelled', 'too-large', 'io'];
  return error instanceof OmmgpsError && !fatal.includes(error.code);
}

function progressOf(files: TextFile[], { host }: Reading): Opening['advance'] {
  const totalBytes = files.reduce((sum, { file }) => sum + file.size, 0);
  let [bytes, rows] = [0, 0];
  return async (byteCount, rowCount) => {
    bytes += byteCount;
    rows += rowCount;
    const total = Math.max(rows, Math.round((rows * totalBytes) / Math.max(1, bytes)));
    host.progress?.({ stage: 'reading', done: rows, total, rows: { done: rows, total } });
    await heedCancel(host.signal);
  };
}

/** The last is for the files that were read whole, whose orders follow `lastLine`. */
function leastOrdersOf(tables: LargeTable[], lastLine: number): number[] {
  const leastOrders = [lastLine + 1];
  for (const part of tables.flatMap(({ parts }) => parts).reverse())
    leastOrders.push(part.reduce((least, { firstLine }) => Math.min(least, firstLine), leastOrders.at(-1) ?? 0));
  return leastOrders.reverse();
}

/** Gives the tables' trips, and then those of the files that were read whole. */
function asTrack(tables: LargeTable[], whole: Trip[], recognised: Recognition[], reading: Reading): LargeTrack {
  const names = nameSeries(
    tables,
    reading.options.tripFields !== undefined,
    whole.map(({ id }) => id),
  );
  const tableRows = tables.reduce((sum, { index }) => sum + index.rows, 0);
  const lastLine = tables.at(-1)?.index.lastLine ?? 0;
  const rest = placeInOrder(
    whole.map((trip) => ({ ...trip, inputOrder: trip.inputOrder?.map((row) => lastLine + 1 + row) })),
    tableRows,
  );
  const rows = rest.reduce((sum, { trip }) => sum + (trip.inputOrder?.length ?? 0), tableRows);
  const notices = new PartNotices(reading.notify);
  for (const { sampleNotices } of tables) sampleNotices.forEach(notices.notifyOfSample);

  async function* parts(isLastPass: boolean): AsyncGenerator<PlacedTrip[]> {
    const namer = new TripNamer();
    for (const { index, reader, parts } of tables) {
      for (const batches of parts) {
        await heedCancel(reading.host.signal);
        const notify: Notify | undefined = isLastPass ? notices.notify : undefined;
        const part = await reader.read(index.store.read(batches.flatMap(({ buckets }) => buckets)), notify);
        if (isLastPass) notices.count(part?.recognised ?? []);
        const bySeries = groupBy(part?.trips.splice(0) ?? [], ({ seriesNumber }) => index.series[seriesNumber]);
        yield [...bySeries].flatMap(([series, trips]) => {
          const naming = names(series);
          return trips.map(({ trip }) => {
            const { id, place } = namer.next(naming, trip.inputOrder?.length ?? 0, trips.length === 1);
            return { trip: { ...trip, id }, place };
          });
        });
      }
      if (isLastPass) index.store.close();
    }
    yield rest;
    if (isLastPass) notices.finish();
  }

  return {
    size: { trips: tables.reduce((sum, table) => sum + table.parts.flat().length, rest.length), rows, work: rows },
    endOrder: lastLine + 1 + rows - tableRows,
    parts,
    leastOrders: leastOrdersOf(tables, lastLine),
    sample: tables.flatMap((table) => table.sample.splice(0)),
    recognised: () => [...notices.recognised, ...recognised],
    close: () => tables.forEach(({ index }) => index.store.close()),
  };
}

/** Sorts a track's delimited text out on disk. Undefined when there is none. Files of other formats are read whole. */
export async function openLargeTrack(
  files: StreamedFile[],
  reading: Reading,
  partBytes: number,
): Promise<LargeTrack | undefined> {
  const { options, notify } = reading;
  const skipped: OmmgpsError[] = [];
  async function attempt<Result>(action: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await action();
    } catch (error) {
      if (!isSkippable(error)) throw error;
      skipped.push(error);
      return undefined;
    }
  }

  const sidecars = files.filter(({ name }) => isSidecar({ name, bytes: new Uint8Array() }));
  const beside = await readWhole(sidecars.filter(({ name }) => /\.prj$/i.test(name)));
  const texts: TextFile[] = [];
  const others: StreamedFile[] = [];
  for (const file of files.filter((one) => !sidecars.includes(one))) {
    await heedCancel(reading.host.signal);
    await attempt(async () => {
      const layout = await textLayoutOf(file, options, beside);
      if (layout) texts.push({ file, layout, linesBefore: 0 });
      else others.push(file);
    });
  }
  if (texts.length === 0 && others.length > 0) return undefined;

  const wholeFiles = others.length > 0 ? await readWhole([...others, ...sidecars]) : [];
  const whole =
    wholeFiles.length > 0 ? await attempt(() => readTrips(wholeFiles, options, notify, reading.witnesses)) : undefined;
  const opening = { options, beside, witnesses: reading.witnesses, partBytes, advance: progressOf(texts, reading) };
  const tables: LargeTable[] = [];
  try {
    for (const alike of groupBy(texts, ({ layout }) => headerLine(layout)).values()) {
      alike[0].linesBefore = tables.at(-1)?.index.lastLine ?? 0;
      const table = await attempt(() => openLargeTable(alike, opening));
      if (!table) continue;
      tables.push(table);
      for (const { layout } of alike) layout.notices.forEach(notify);
    }
  } catch (error) {
    for (const { index } of tables) index.store.close();
    throw error;
  }
  if (tables.length === 0 && !whole) {
    if (skipped.length > 0) throw skipped[0];
    return undefined;
  }
  for (const error of skipped)
    notify(notice('warning', 'file-skipped', msg`Left out: ${errorText(error)}`, { file: error.file }));
  return asTrack(tables, whole?.trips ?? [], whole?.recognised ?? [], reading);
}
