import type { LineSet } from '../../engine/features';
import { boundsOf, boundsOverlap, padBounds, type Bounds } from '../../engine/geodesy/bounds';
import type { GnssSettings } from '../../engine/settings/gnss';
import type { RawGnss, Trip } from '../../engine/trip';
import type { LargeTrack, PlacedTrip } from './trip-parts';

/** Enough to follow a vehicle, at a small fraction of the cost of solving every epoch. */
const SAMPLE_STEP_S = 10;
/** Roads and terrain are fetched this far from the fixes: past any GPS error, and round a city block. */
const MARGIN_M = 500;
/** Under cover a vehicle can get this far from its nearest fix. */
const OUTAGE_REACH_M = 5000;

/** Where a trip went, roughly. NaN stands for no fix. */
export interface Trace {
  lonDeg: Float64Array;
  latDeg: Float64Array;
}

async function roughFixes(gnss: RawGnss, settings: GnssSettings): Promise<Trace> {
  const { solveGnss } = await import('../../engine/gnss/solve');
  const { gpsTimeS } = gnss.observations;
  const epochs = [0];
  gpsTimeS.forEach((timeS, epoch) => {
    const due = timeS - gpsTimeS[epochs[epochs.length - 1]] >= SAMPLE_STEP_S;
    if (due || (epoch > 0 && epoch === gpsTimeS.length - 1)) epochs.push(epoch);
  });
  // The real solution will say all that there is to say.
  const silent = (): void => undefined;
  const { fixes } = solveGnss(gnss, {}, settings, silent, { epochs });
  return fixes.lonDeg.some(Number.isFinite) ? fixes : solveGnss(gnss, {}, settings, silent).fixes;
}

export async function tracesOf(trips: Trip[], settings: GnssSettings): Promise<Trace[]> {
  const traces = await Promise.all(trips.map(({ track, gnss }) => track ?? (gnss && roughFixes(gnss, settings))));
  return traces.filter((trace): trace is Trace => trace?.lonDeg.some(Number.isFinite) ?? false);
}

/** Empty when there is no fix at all. */
export async function corridorOf(traces: Trace[]): Promise<Bounds[]> {
  if (traces.length === 0) return [];
  const { corridorAround } = await import('../../services/corridor');
  return corridorAround(traces, MARGIN_M);
}

/** The same for a track that waits on disk, which takes a pass of its own. With `onTrip`, that pass is the last. */
export async function corridorOfParts(track: LargeTrack, onTrip?: (placed: PlacedTrip) => void): Promise<Bounds[]> {
  const { corridorBoxes, coverTracks } = await import('../../services/corridor');
  const cells = new Map<number, Bounds>();
  for await (const part of track.parts(onTrip !== undefined)) {
    coverTracks(
      cells,
      part.flatMap(({ trip }) => trip.track ?? []),
    );
    if (onTrip) part.forEach((placed) => onTrip(placed));
  }
  return corridorBoxes(cells, MARGIN_M);
}

/**
 * The lines that the vehicle may have been on while it had no fix: that is where terrain matters most.
 * With no fix at all, that is every line.
 */
export function linesNear(lines: LineSet, traces: Trace[]): Trace[] {
  const reach = traces
    .flatMap(({ lonDeg, latDeg }) => boundsOf(lonDeg, latDeg) ?? [])
    .map((box) => padBounds(box, OUTAGE_REACH_M));
  return lines.features
    .flatMap((feature) => feature.parts)
    .map((part) => ({ lonDeg: part.filter((_, i) => i % 2 === 0), latDeg: part.filter((_, i) => i % 2 === 1) }))
    .filter(({ lonDeg, latDeg }) => {
      const box = boundsOf(lonDeg, latDeg);
      return box && (reach.length === 0 || reach.some((near) => boundsOverlap(near, box)));
    });
}
