import type { Cell } from '../../engine/features';
import { HOUR_MS } from '../../engine/geodesy/time';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import type { Track } from '../../engine/trip';
import { accumulate } from '../odometer/accumulate';
import { mergeOptions, readControl, type ColumnRole, type ReadOptions } from '../read-options';
import type { Recognition } from '../recognition';
import { columnNames } from '../table/find-column';
import { assumer } from '../table/table';
import { warnIfImpossible } from './impossible';
import type { Piece } from './join-pieces';
import { readMeasures, type Measures } from './measures';
import { warnOfFixAge } from './fix-age';
import { mendTimes } from './mend-times';
import { isLikeDriving, strainOf } from './motion';
import { describeRows, reportCounts } from './report';
import type { ParsedTrack, TrackParser } from './track-parser';

export interface FileTrips {
  pieces: Piece[];
  recognised: Recognition;
  /** The pause that starts a new trip. */
  gapMs: number;
}

const TRACK_FIELDS = {
  height: 'heightM',
  speed: 'speedMps',
  heading: 'headingDeg',
  satellites: 'satellites',
  hdop: 'hdop',
  accuracy: 'accuracyM',
  yawRate: 'yawRate',
} as const;

function pick(values: Float64Array, rows: number[]): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

function pickCells(cells: Cell[], rows: number[]): Cell[] {
  const picked = new Array<Cell>(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = cells[rows[i]];
  return picked;
}

function placesInInput(rows: number[], firstRow: number): Uint32Array {
  const places = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) places[i] = firstRow + rows[i];
  return places;
}

/** In a fleet, some vehicles report no odometer, or always 0. */
function counts(odometerM: Float64Array): boolean {
  return odometerM.some(
    (value, i) => Math.abs(value - odometerM[i - 1]) > 0 || (value > 0 && Number.isNaN(odometerM[i - 1])),
  );
}

function measureColumns(measures: Measures): Partial<Record<ColumnRole, number>> {
  return Object.fromEntries(Object.entries(measures).map(([role, measure]) => [role, measure?.column]));
}

/** Everything that was found, as options under which other rows of the same table are read in the same way. */
function readingOf({ rows }: TrackParser, parsed: ParsedTrack, measures: Measures, options: ReadOptions): ReadOptions {
  const { positions, series, times } = parsed;
  const { odometer, speed } = measures;
  const none = Object.fromEntries([...Object.keys(measures), 'vehicle', 'trip', 'fix'].map((role) => [role, '']));
  const { vehicle, trip } = series;
  const columns = columnNames(rows, { ...measureColumns(measures), vehicle, trip, fix: positions.columns.fix });
  return mergeOptions({ columns: none }, options, positions.reading, times?.reading ?? { columns: { time: '' } }, {
    columns,
    decimalMark: rows.decimalMark,
    odometerKind: odometer?.kind,
    odometerUnit: odometer?.unit,
    speedUnit: speed?.unit as ReadOptions['speedUnit'],
  });
}

/** One file's trips under one reading, not yet named. `firstRow` is the place of its first row in the whole input. */
export async function fileTrips(
  parser: TrackParser,
  options: ReadOptions,
  notify: Notify,
  firstRow: number,
): Promise<FileTrips> {
  const { rows } = parser;
  const parsed = await parser.parse(options);
  const { positions, series, times, gapMs } = parsed;
  await parser.parse(options, (notice) => {
    const isConfirmed = notice.code === 'time-unit' && isLikeDriving(strainOf(parsed, parsed.runs.slice(0, 20)));
    if (!isConfirmed) notify(notice);
  });
  warnOfFixAge(rows, parsed, notify);
  const motion = mendTimes(parsed, rows.name, notify);
  reportCounts(rows, parsed.counts, notify, 'kept');
  if (options.tripGapS === undefined && motion.runs.length > series.keys.length) {
    const text = msg`A gap of over ${gapMs / HOUR_MS} h starts a new trip. To change that, set ${readControl('tripGapS')}.`;
    assumer(rows, notify)('trip-gap', text);
  }
  const taken = [...Object.values({ ...positions.columns, ...times?.columns }), ...series.columns];
  const measures = readMeasures(rows, motion, options, notify, taken);
  const { odometer, height, speed, accuracy } = measures;
  warnIfImpossible(motion, rows, { times, odometer }, notify);

  const pieces = motion.runs.map((run): Piece => {
    const track: Track = {
      timeMs: pick(motion.timeMs, run.rows),
      lonDeg: pick(motion.lonDeg, run.rows),
      latDeg: pick(motion.latDeg, run.rows),
    };
    for (const [role, field] of Object.entries(TRACK_FIELDS)) {
      const measure = measures[role as keyof typeof TRACK_FIELDS];
      if (measure) track[field] = pick(measure.values, run.rows);
    }
    const odometerM = odometer && accumulate(odometer.kind, pick(odometer.values, run.rows), track.timeMs);
    if (odometerM && counts(odometerM)) track.odometerM = odometerM;
    return {
      file: rows.name,
      label: series.labels[run.series],
      key: series.keys[run.series].some(Boolean) ? JSON.stringify(series.keys[run.series]) : undefined,
      gapMs,
      track,
      attributes: { names: rows.names, columns: rows.columns.map((cells) => pickCells(cells, run.rows)) },
      inputOrder: placesInInput(run.rows, firstRow),
    };
  });

  const recognised: Recognition = {
    ...describeRows(rows, { ...positions.columns, ...measureColumns(measures) }, times),
    units: {
      lon: positions.unit,
      lat: positions.unit,
      odometer: odometer?.unit,
      height: height?.unit,
      speed: speed?.unit,
      accuracy: accuracy?.unit,
    },
    odometerKind: odometer?.kind,
    tripFields: series.columns.map((column) => rows.names[column]),
    tripCount: pieces.length,
    counts: parsed.counts,
    reading: readingOf(parser, parsed, measures, options),
  };
  return { pieces, recognised, gapMs };
}
