import type { Bounds } from '../../engine/geodesy/bounds';
import type { Notify } from '../../engine/notices';
import type { SourceLayer, Wanted } from '../features/source-layer';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import type { Rows } from '../table/rows';
import type { Raster } from '../terrain/raster';

/** One unpacked file, with all that its reader may need. */
export interface ReaderInput {
  file: InputFile;
  /** The files that came with it, among which its other parts are looked for. */
  beside: InputFile[];
  options: ReadOptions;
  notify: Notify;
  /** Where lines are needed, if that is known. Only a format that holds whole regions asks. */
  area?: () => Promise<Bounds[] | undefined>;
}

export type FileRole =
  'track' | 'observations' | 'navigation' | 'odometer' | 'lines' | 'points' | 'detections' | 'terrain' | 'unknown';

/** What a file is for, or enough of its content to judge that by. `format` is a more exact name for its format. */
export type Sample = { format?: string } & (
  { role: FileRole } | { rows: Rows } | { layer: SourceLayer } | { asTrack: SourceLayer; asLines: SourceLayer }
);

/** Takes the polls of a live feed, each a file, and makes one table of them. */
export interface PollReader {
  add(source: ReaderInput): Promise<void>;
  finish(notify: Notify): Rows;
}

/** What each format's module exports as `reader`. It has the members that suit what the format can hold. */
export interface Reader {
  sample?(source: ReaderInput): Promise<Sample>;
  /** A track or a log, with any geometry in WGS 84. */
  rows?(source: ReaderInput): Promise<Rows>;
  polls?(): PollReader;
  /** In the file's own CRS. */
  layers?(source: ReaderInput, wanted: Wanted): Promise<SourceLayer[]>;
  /** Of a format that holds several. */
  layerNames?(source: ReaderInput): string[];
  raster?(source: ReaderInput): Promise<Raster>;
}

/** Enough features to tell what a layer is for. */
export const SAMPLE_FEATURES = 500;
