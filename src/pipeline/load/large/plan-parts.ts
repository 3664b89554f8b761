import { groupBy, groupRows } from '../../../engine/group-by';
import { lastAtOrBelow } from '../../../engine/search-sorted';
import { spanOf, timesOf, type Span } from '../../../engine/trip-span';
import { pickRecords } from '../../spill/records';
import type { PartReader } from './part-reader';
import { seriesNumberAt, type IndexedSeries, type SeriesIndex } from './series-index';

/** A vehicle with more than this many parts' worth of rows is taken a few trips at a time. */
const MOST_PARTS_A_VEHICLE = 3;
/** Whole vehicles need nothing from each other, and the cells of a small part are freed before they are ever moved. */
const PART_SHARE_OF_WHOLE_VEHICLES = 1 / 8;
/** One row in so many is enough to tell when a short series ran. */
const PROBE_EVERY_ROWS = 64;

/** Whole trips of one series. */
export interface Batch {
  series: IndexedSeries;
  /** Of the index's store. */
  buckets: number[];
  /** Of the whole input. */
  firstLine: number;
  bytes: number;
  rows: number;
}

type TimedBatch = Batch & Span;

export interface PartPlanning {
  index: SeriesIndex;
  reader: PartReader;
  partBytes: number;
  /** A longer gap in a series starts a new trip. Infinite where the times must be read from the series' start. */
  gapMs: number;
  /** Awaited between steps. */
  pause(): Promise<void>;
}

const sum = <Item>(items: Item[], valueOf: (item: Item) => number): number =>
  items.reduce((total, item) => total + valueOf(item), 0);
const wholeOf = (series: IndexedSeries): Batch => ({
  series,
  buckets: [series.number],
  firstLine: series.firstLine,
  bytes: series.bytes,
  rows: series.rows,
});

/** Gathers groups that must stay together into parts. A small remainder joins the part before it. */
function pack(groups: Batch[][], partBytes: number): Batch[][] {
  const parts: Batch[][] = [];
  let leftBytes = sum(groups.flat(), ({ bytes }) => bytes);
  let filledBytes = 0;
  for (const group of groups) {
    if (parts.length === 0 || (filledBytes >= partBytes && leftBytes > partBytes / 4)) {
      parts.push([]);
      filledBytes = 0;
    }
    for (const batch of group) {
      parts[parts.length - 1].push(batch);
      filledBytes += batch.bytes;
      leftBytes -= batch.bytes;
    }
  }
  return parts;
}

/** When each of some short series ran, from a few of its rows. One without times is absent. */
async function probe(batches: Batch[], { index, reader }: PartPlanning): Promise<Map<number, Span>> {
  const records = index.store.read(batches.flatMap(({ buckets }) => buckets));
  const probed = [...groupRows(records.order.length, (i) => seriesNumberAt(records, i)).values()]
    .flatMap((rows) => rows.filter((_, i) => i % PROBE_EVERY_ROWS === 0 || i === rows.length - 1))
    .sort((a, b) => a - b);
  const spans = new Map<number, Span>();
  for (const { trip, seriesNumber } of (await reader.read(pickRecords(records, probed)))?.trips ?? []) {
    const span = spanOf(timesOf(trip));
    if (!span) continue;
    const { startMs, endMs } = spans.get(seriesNumber) ?? span;
    spans.set(seriesNumber, { startMs: Math.min(startMs, span.startMs), endMs: Math.max(endMs, span.endMs) });
  }
  return spans;
}

/** Reads a series block by block, and stores each piece of a trip in a bucket of its own. */
async function cutIntoPieces(
  series: IndexedSeries,
  { index, reader, partBytes, pause }: PartPlanning,
): Promise<TimedBatch[]> {
  const pieces: TimedBatch[] = [];
  for (const block of index.store.blocks(series.number, partBytes)) {
    await pause();
    const trips = (await reader.read(block))?.trips ?? [];
    for (const { trip } of trips) {
      // Rows without times stay with those before them.
      const { startMs, endMs } = spanOf(timesOf(trip)) ?? pieces.at(-1) ?? { startMs: 0, endMs: 0 };
      const piece = { series, buckets: [index.newBucket()], firstLine: Infinity, bytes: 0, rows: 0, startMs, endMs };
      for (const i of new Set(trip.inputOrder?.map((line) => lastAtOrBelow(block.order, line)).sort())) {
        index.store.add(piece.buckets[0], block.order[i], block.bytes.subarray(block.starts[i], block.ends[i]));
        piece.bytes += block.ends[i] - block.starts[i];
        piece.firstLine = Math.min(piece.firstLine, block.order[i]);
        piece.rows++;
      }
      pieces.push(piece);
    }
  }
  return pieces;
}

function joinIntoTrips(pieces: TimedBatch[], gapMs: number): TimedBatch[] {
  const trips: TimedBatch[] = [];
  for (const piece of pieces.sort((a, b) => a.startMs - b.startMs)) {
    const trip = trips.at(-1);
    if (trip && piece.startMs - trip.endMs <= gapMs) {
      trip.buckets.push(...piece.buckets);
      trip.firstLine = Math.min(trip.firstLine, piece.firstLine);
      trip.bytes += piece.bytes;
      trip.rows += piece.rows;
      trip.endMs = Math.max(trip.endMs, piece.endMs);
    } else trips.push(piece);
  }
  return trips;
}

async function inTimeOrder(series: IndexedSeries[], planning: PartPlanning): Promise<Batch[]> {
  const { partBytes, gapMs } = planning;
  const spans = new Map<number, Span>();
  const short = series.filter(({ bytes }) => bytes <= partBytes).map((one) => [wholeOf(one)]);
  for (const batches of pack(short, MOST_PARTS_A_VEHICLE * partBytes)) {
    await planning.pause();
    for (const [number, span] of await probe(batches, planning)) spans.set(number, span);
  }
  const timed: TimedBatch[][] = [];
  for (const one of series) {
    const span = spans.get(one.number) ?? { startMs: 0, endMs: 0 };
    const staysWhole = gapMs === Infinity || (one.bytes <= partBytes && span.endMs - span.startMs <= gapMs);
    timed.push(staysWhole ? [{ ...wholeOf(one), ...span }] : joinIntoTrips(await cutIntoPieces(one, planning), gapMs));
  }
  return timed.flat().sort((a, b) => a.startMs - b.startMs);
}

/** Divides the input into parts that each hold whole trips, so that every vehicle's trips come in time order. */
export async function planParts(planning: PartPlanning): Promise<Batch[][]> {
  const { index, partBytes } = planning;
  const groups: Batch[][][] = [];
  let areWholeVehicles = true;
  for (const series of groupBy(index.series, (one) => one.vehicle || one).values()) {
    const fits = sum(series, ({ bytes }) => bytes) <= MOST_PARTS_A_VEHICLE * partBytes;
    areWholeVehicles &&= fits && series[0].vehicle !== '';
    groups.push(fits ? [series.map(wholeOf)] : (await inTimeOrder(series, planning)).map((batch) => [batch]));
  }
  return pack(groups.flat(), areWholeVehicles ? PART_SHARE_OF_WHOLE_VEHICLES * partBytes : partBytes);
}
