import type { ErrorRecord } from '../engine/errors';
import type { LineSet, PointSet } from '../engine/features';
import type { Bounds } from '../engine/geodesy/bounds';
import type { Notice, Notify } from '../engine/notices';
import type { Layer, LayerId } from '../reports/layer';
import type { Settings } from '../engine/settings/table';
import type { Terrain } from '../engine/terrain/terrain';
import type { InputFile } from '../formats/input-file';
import type { ReadOptions } from '../formats/read-options';
import type { StreamedFile } from '../formats/streamed/streamed-file';
import type { RequestFunction } from '../services/request';
import type { Workers } from './workers';
import type { RunSummary } from '../reports/run-summary';
import type { ServiceSummary } from '../reports/service/service-summary';
import type { TidesTable } from '../reports/service/tides';

/** Several files stand for one source when they are a fleet's tracks, a shapefile's parts or tiles of terrain. */
export interface FileSource {
  kind: 'files';
  files: InputFile[];
}

export interface ServiceSource {
  kind: 'service';
  url: string;
  /** The layer's filter and selection. */
  where?: string;
  objectIds?: number[];
}

/** A track of any size. Delimited text is sorted out on disk, and never in memory all at once. */
export interface StreamSource {
  kind: 'stream';
  files: StreamedFile[];
}

export type DataSource = FileSource | ServiceSource;
export type LineSource = DataSource | { kind: 'lines'; lines: LineSet };
export type PointSource = DataSource | { kind: 'points'; points: PointSet };
/** `host` asks `JobHost.terrain`, once the area is known. */
export type TerrainSource = DataSource | { kind: 'terrain'; terrain: Terrain } | { kind: 'host' };

/** One run, as the command line and the panel both describe it. Plain data. */
export interface Job {
  /** Tells the trips of several jobs in one run apart, and names the trip of a RINEX drive. */
  name?: string;
  track?: PointSource | StreamSource;
  observations?: FileSource;
  navigation?: FileSource;
  odometer?: FileSource;
  route?: LineSource;
  roads?: LineSource;
  terrain?: TerrainSource;
  /** Beacons with detection times, in one file or as locations and detections. */
  beacons?: PointSource;
  /** A whole reference track, for scoring. */
  reference?: PointSource;
  stops?: PointSource;
  /** A GTFS feed: routes, stops, timetable and time zone. */
  gtfs?: FileSource;
  /** Corrections to what the readers would guess, for each input. */
  read?: Partial<Record<InputRole, ReadOptions>>;
  settings?: Partial<Settings>;
  /** The layers to make. Absent means every one that the inputs allow. */
  layers?: LayerId[];
  /** Also makes the TIDES tables. They need stops or a timetable. */
  tides?: boolean;
  /** True for the built-in sample, so that every result can say that it is simulated. */
  simulated?: boolean;
}

export const INPUT_ROLES = [
  'track',
  'observations',
  'navigation',
  'odometer',
  'route',
  'roads',
  'terrain',
  'beacons',
  'reference',
  'stops',
  'gtfs',
] as const;
export type InputRole = (typeof INPUT_ROLES)[number];

export interface Progress {
  stage: 'reading' | 'roads' | 'terrain' | 'matching' | 'tuning' | 'reporting' | 'saving';
  done: number;
  total: number;
  /** While a large track is read, and while matching, when `done` and `total` count trips. */
  rows?: { done: number; total: number };
  /** Absent until the pace is known. */
  remainingS?: number;
}

/** What a run needs from its host. */
export interface JobHost {
  request?: RequestFunction;
  notify?: Notify;
  progress?: (progress: Progress) => void;
  signal?: AbortSignal;
  terrain?: (area: Bounds[]) => Promise<Terrain>;
  /** @internal Without it, and for a small job, trips are matched in the calling thread. The results are the same. */
  workers?: Workers;
  /** @internal How much of a large track is in memory at a time. */
  partBytes?: number;
}

export interface Failure {
  tripId: string;
  error: ErrorRecord;
}

/** All that a run gives besides its layers. */
export interface JobOutcome {
  summary: RunSummary;
  /** The reports' time zone, and counts of calls at stops. Absent when no layer that was asked for needs them. */
  service?: ServiceSummary;
  tides?: TidesTable[];
  /** Trips that could not be matched. Their rows are still in the positions, with source `none`. */
  failures: Failure[];
  /** Repeats are merged. */
  notices: Notice[];
  settings: Settings;
  simulated: boolean;
}

export interface JobResult extends JobOutcome {
  layers: Partial<Record<LayerId, Layer>>;
}
