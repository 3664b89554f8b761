import { OmmgpsError, type Answer } from '../../engine/errors';
import type { Bounds } from '../../engine/geodesy/bounds';
import type { Trip } from '../../engine/trip';
import { mergeOptions, type ReadOptions } from '../read-options';
import { strainOf, type OrderedFixes } from '../tracks/motion';
import type { ParsedTrack, TrackParser } from '../tracks/track-parser';

export interface Period {
  startMs: number;
  endMs: number;
  /** True when it was read from bare numbers, which may count from another epoch than they seem to. */
  isGuess?: boolean;
}

export interface ServiceHours {
  zone: string;
  /** Of the trip, if the timetable has it, or else of any. */
  isInService(timeMs: number, tripId: string): boolean;
}

/** What came with a table and can speak for one reading of it. Each is fetched only if the table leaves a doubt. */
export interface Witnesses {
  /** Of the stops, the route or the roads. */
  bounds?: () => Promise<Bounds | undefined>;
  /** When the odometer log, the timetable or the track ran. */
  periods?: () => Promise<Period[]>;
  /** Of the timetable. */
  hours?: () => Promise<ServiceHours | undefined>;
  /** The trips that a log came with. */
  trips?: Trip[];
  /** Then a row needs its time even where it has no fix. */
  hasOdometerLog?: boolean;
  /** Set once the plain reading has missed the lines, so that they are heard however sure the names seem. */
  missedLines?: boolean;
}

/** A table, or a sample of it, and what is settled so far. */
export interface Inquiry {
  parser: TrackParser;
  options: ReadOptions;
  witnesses: Witnesses;
}

const PREVIEW_ROWS = 3;
/** Fixes err together, so that more of them than this add no certainty. */
const MOST_INDEPENDENT_FIXES = 400;
const COST = { fault: 6, trip: 6, wobble: 16 };

/** Undefined when the table cannot be read that way. */
export async function unlessRefused<Result>(attempt: Promise<Result>): Promise<Result | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof OmmgpsError) return undefined;
    throw error;
  }
}

/** The table under a rival's options. Any order of day and month will do for a trial, which leaves that question open. */
export async function tryReading({ parser, options }: Inquiry, rival: ReadOptions = {}): Promise<ParsedTrack> {
  const all = mergeOptions(options, rival);
  try {
    return await parser.parse(all);
  } catch (error) {
    if (!(error instanceof OmmgpsError) || !error.answers) throw error;
    return parser.parse(mergeOptions(all, error.answers[0].options));
  }
}

export async function preview(inquiry: Inquiry, rival: ReadOptions): Promise<Answer['rows']> {
  const parsed = await unlessRefused(tryReading(inquiry, rival));
  if (!parsed) return [];
  const { series, timeMs, lonDeg, latDeg } = parsed;
  const rows = [...lonDeg.keys()].filter((row) => inquiry.parser.taken ?? !Number.isNaN(lonDeg[row]));
  return rows.slice(0, PREVIEW_ROWS).map((row) => ({
    vehicle: series.labels[series.ofRow[row]],
    timeMs: timeMs[row],
    lonDeg: lonDeg[row],
    latDeg: latDeg[row],
  }));
}

/**
 * How unlike a vehicle a track is, as a rival's misfit. Each trip costs something too, or any track could be cut until
 * nothing is wrong with it. `faults` are those that the question has found for itself.
 */
export function motionMisfit(motion: OrderedFixes, faults = 0): number {
  const { stuck, leaps, reversals, wobble } = strainOf(motion);
  const { lonDeg, runs } = motion;
  const rows = lonDeg.length;
  const trips = runs.filter((run) => run.rows.some((row) => !Number.isNaN(lonDeg[row]))).length || runs.length;
  const cost = COST.fault * (stuck + leaps + reversals + faults) + COST.trip * trips + COST.wobble * wobble;
  return (cost / rows) * Math.sqrt(Math.min(rows, MOST_INDEPENDENT_FIXES));
}
