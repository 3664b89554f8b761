import type { Notice, Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import type { RowCounts } from '../recognition';
import type { Rows } from '../table/rows';
import { readTimes, type Times } from '../time/read-times';
import { findTimeColumns, type TimeColumns } from '../time/time-columns';
import type { OrderedFixes } from './motion';
import { readRowPositions, type RowPositions } from './row-positions';
import { findSeries, type Series } from './series';
import { splitIntoRuns } from './split';

/** Longer than an outage or a layover. */
const VEHICLE_GAP_S = 3600;
/** A trip that the file names is left whole, unless its number comes round again on another day. */
const NAMED_TRIP_GAP_S = 8 * 3600;

/** A table under one reading, before anything is mended. */
export interface ParsedTrack extends OrderedFixes {
  positions: RowPositions;
  series: Series;
  times?: Times;
  gapMs: number;
  counts: RowCounts;
}

export function gapMsOf(series: Series, { tripGapS }: ReadOptions): number {
  return 1000 * ((tripGapS ?? (series.namesTrips ? NAMED_TRIP_GAP_S : VEHICLE_GAP_S)) || Infinity);
}

/** Reads a table under any number of readings, and does the work that they share once. */
export class TrackParser {
  private readonly known = new Map<string, { result: Promise<unknown>; notices: Notice[] }>();

  /** `taken` is for a table that is not a track: its positions are not read, and these columns are not times. */
  constructor(
    readonly rows: Rows,
    readonly taken?: number[],
  ) {}

  positions(options: ReadOptions, notify?: Notify): Promise<RowPositions> {
    return this.once(['positions', ...positionKey(options)], notify, async (tell) => {
      if (!this.taken) return readRowPositions(this.rows, options, tell);
      const none = new Float64Array(this.rows.rowCount).fill(NaN);
      return { lonDeg: none, latDeg: none, columns: {}, unit: '', reading: {}, noFix: 0, atZero: 0 };
    });
  }

  series(options: ReadOptions): Promise<Series> {
    return this.once(['series', ...seriesKey(options)], undefined, async () => findSeries(this.rows, options));
  }

  /** The columns that are known to be something other than times. */
  async notTimes(options: ReadOptions): Promise<number[]> {
    const [positions, series] = [await this.positions(options), await this.series(options)];
    return this.taken ?? [...Object.values(positions.columns), ...series.columns];
  }

  async timeColumns(options: ReadOptions): Promise<TimeColumns | undefined> {
    const key = [
      'time columns',
      options.columns?.time,
      options.columns?.date,
      ...positionKey(options),
      ...seriesKey(options),
    ];
    return this.once(key, undefined, async () => findTimeColumns(this.rows, options, await this.notTimes(options)));
  }

  async parse(options: ReadOptions, notify?: Notify): Promise<ParsedTrack> {
    const positions = await this.positions(options, notify);
    const series = await this.series(options);
    const found = await this.timeColumns(options);
    const { timeUnit, timeZone, dateOrder, dayStartH } = options;
    const timeKey = [found, timeUnit, timeZone, dateOrder, dayStartH, series.columns];
    const times =
      found &&
      (await this.once(['times', ...timeKey], notify, (tell) =>
        readTimes(this.rows, found, options, tell, series.ofRow),
      ));
    return this.once(['track', ...timeKey, ...positionKey(options)], undefined, async () => {
      const { lonDeg, latDeg, noFix, atZero } = positions;
      const timeMs = times?.timeMs ?? new Float64Array(this.rows.rowCount).fill(NaN);
      const gapMs = gapMsOf(series, options);
      const { runs, counts: timeCounts } = splitIntoRuns(series, timeMs, lonDeg, gapMs);
      const counts = { ...timeCounts, noTime: times ? timeCounts.noTime : 0, noFix, atZero };
      return { timeMs, lonDeg, latDeg, runs, positions, series, times, gapMs, counts };
    });
  }

  /** Notices are kept with a result, so that only the reading that is chosen is heard. */
  private async once<Result>(
    key: unknown[],
    notify: Notify | undefined,
    work: (notify: Notify) => Promise<Result>,
  ): Promise<Result> {
    const notices: Notice[] = [];
    const id = JSON.stringify(key);
    const entry = this.known.get(id) ?? { result: work((notice) => notices.push(notice)), notices };
    this.known.set(id, entry);
    try {
      return (await entry.result) as Result;
    } finally {
      for (const notice of entry.notices) notify?.(notice);
    }
  }
}

function positionKey({ columns, axisOrder, hemisphere }: ReadOptions): unknown[] {
  return [columns?.lon, columns?.lat, columns?.position, axisOrder, hemisphere];
}

function seriesKey({ columns }: ReadOptions): unknown[] {
  return [columns?.vehicle, columns?.trip];
}
