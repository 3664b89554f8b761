import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { Job } from '../../pipeline/job';

/** What a browser's tab can take. */
export const PANEL_LIMITS = {
  /** Beyond this the SDK's copy of a layer would crowd the tab's memory. See `weightOf`. */
  drawnRows: 250_000,
  /** Beyond either of these, the layers that are too large to draw are kept outside the tab's memory. */
  heldRows: 1_000_000,
  heldBytes: 128 * 2 ** 20,
  /** The browser then holds about 3 GB, on disk. */
  rows: 5_000_000,
  /** A comparison holds every trip and several results of each. */
  comparedBytes: 64 * 2 ** 20,
};

export const MATCH_LESS = msg`Match a few days at a time, or use the command line, which has no such limit.`;

/** 0 for a track that is not in large files. */
export function trackBytesOf({ track }: Job): number {
  return track?.kind === 'stream' ? track.files.reduce((sum, { size }) => sum + size, 0) : 0;
}

export function checkComparable(job: Job): void {
  if (trackBytesOf(job) <= PANEL_LIMITS.comparedBytes) return;
  const problem = msg`In a browser, methods can be compared on a track of up to ${PANEL_LIMITS.comparedBytes / 2 ** 20} MB.`;
  throw new OmmgpsError('too-large', problem, msg`Compare them on a few vehicles or days.`);
}
