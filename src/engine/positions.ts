import type { Properties } from './features';
import type { Notice } from './notices';

export const METHODS = ['smooth', 'live', 'ommgps', 'mmgps', 'raw'] as const;
export type Method = (typeof METHODS)[number];

/** What a position rests on. `Positions.source` holds indexes into this list. */
export const SOURCES = ['none', 'gps', 'odometer', 'fused', 'interpolated', 'off_road'] as const;
export type Source = (typeof SOURCES)[number];

/** Why GPS was not used. `Positions.reason` holds indexes into this list. */
export const REASONS = [
  '',
  'no_fix',
  'too_few_satellites',
  'no_ephemeris',
  'poor_geometry',
  'distance_error',
  'bearing_error',
  'cdop_residual',
  'far_from_line',
  'satellite_change',
  'no_previous_fix',
  'outlier',
  'off_route',
  'no_road_nearby',
  'no_connection',
  'no_time',
  'stale_fix',
] as const;
export type Reason = (typeof REASONS)[number];

function codesOf<Name extends string>(names: readonly Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, code) => [name, code])) as Record<Name, number>;
}

export const SOURCE = codesOf(SOURCES);
export const REASON = codesOf(REASONS);

/** A trip's positions in time order, one array a field. NaN stands for no value. */
export interface Positions {
  length: number;
  timeMs: Float64Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
  heightM: Float64Array;
  routeM: Float64Array;
  speedMps: Float64Array;
  headingDeg: Float64Array;
  sigmaM: Float64Array;
  rawLonDeg: Float64Array;
  rawLatDeg: Float64Array;
  offsetM: Float64Array;
  satellites: Float64Array;
  pdop: Float64Array;
  cdop: Float64Array;
  odometerFactor: Float64Array;
  /** The probability that the position is on the path that was driven, in the right direction and pass. */
  confidence: Float64Array;
  source: Uint8Array;
  reason: Uint8Array;
  /** The row of the trip's track that this position answers, or -1 for an added epoch. */
  trackRow: Int32Array;
  /** Index into `TripResult.path`, or -1 when on no road. */
  traversal: Int32Array;
}

/** A position of less confidence is doubtful: it is warned of, drawn differently, and left out of summaries. */
export const DOUBTFUL_BELOW = 0.9;

export function emptyPositions(length: number): Positions {
  const column = (): Float64Array => new Float64Array(length).fill(NaN);
  return {
    length,
    timeMs: column(),
    lonDeg: column(),
    latDeg: column(),
    heightM: column(),
    routeM: column(),
    speedMps: column(),
    headingDeg: column(),
    sigmaM: column(),
    rawLonDeg: column(),
    rawLatDeg: column(),
    offsetM: column(),
    satellites: column(),
    pdop: column(),
    cdop: column(),
    odometerFactor: column(),
    confidence: column(),
    source: new Uint8Array(length),
    reason: new Uint8Array(length),
    trackRow: new Int32Array(length).fill(-1),
    traversal: new Int32Array(length).fill(-1),
  };
}

/** One pass along one road. */
export interface Traversal {
  roadId: string;
  /** The road's attributes in its layer. */
  properties: Properties;
  /** True when driven as drawn. */
  forward: boolean;
  entryTimeMs: number;
  exitTimeMs: number;
  /** Where the pass starts and ends, on the same scale as `Positions.routeM`. */
  startRouteM: number;
  endRouteM: number;
  /** The probability that the road was driven, in this direction and at this point of the trip. */
  confidence: number;
}

/** A stretch of the line that was driven, lane offset included, for drawing and for placing stops and beacons. */
export interface DrivenLine {
  /** Positions `firstRow` to `endRow` (exclusive) lie on it, except those off the road. */
  firstRow: number;
  endRow: number;
  lonDeg: Float64Array;
  latDeg: Float64Array;
  /** Increasing, on the same scale as `Positions.routeM`. */
  routeM: Float64Array;
}

export interface TripResult {
  tripId: string;
  method: Method;
  positions: Positions;
  /** The roads driven, in order, those between fixes included. Empty for `raw`. */
  path: Traversal[];
  lines: DrivenLine[];
  /** Which route of a layer of routes fitted the trip. */
  routeName?: string;
  /** Seconds by which a separate odometer log's clock runs ahead of GPS, where it could be estimated. */
  odometerClockOffsetS?: number;
  notices: Notice[];
}

/** A smaller clock offset is within the error of its estimate. */
export const NOTABLE_OFFSET_S = 0.5;
