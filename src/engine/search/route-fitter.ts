import type { JudgedMeasurements } from '../epochs/measurements';
import type { LineOffset } from '../epochs/noise/noise-model';
import { wrapDeg } from '../geodesy/distance';
import { lengthOf, Viewpoint } from '../roads/network/viewpoint';
import type { RouteLayer } from '../roads/route-layer';
import { doubles, floats, ints } from '../workspace';
import { firstOffset } from './sample';

/** Enough to tell how far to look. */
const RADIUS_SAMPLES = 12;
const WIDEST_RADIUS_M = 500;
/** A line that runs more against the vehicle than this, both as it came and as it went, is not its line. */
const OPPOSED_COSINE = -0.3;

/** Measures how close each way of a layer's routes comes to a sample of a trip's fixes, from 0 to 1. */
export class RouteFitter {
  readonly length: number;
  /** 1 for each fix that has been looked at, and that some way explains. */
  readonly explained: Float32Array;
  /** The entries of a fix are the few ways that come close to it. */
  private readonly firstEntry: Int32Array;
  private readonly endEntry: Int32Array;
  private readonly ways: number[] = [];
  private readonly closeness: number[] = [];
  private readonly latestEntryOfWay: Int32Array;
  private readonly offset: LineOffset;
  private lookedStride = NaN;

  constructor(
    private readonly layer: RouteLayer,
    private readonly measurements: JudgedMeasurements,
    private readonly sample: number[],
  ) {
    this.length = sample.length;
    this.explained = floats(sample.length);
    this.firstEntry = ints(sample.length);
    this.endEntry = ints(sample.length);
    this.latestEntryOfWay = ints(2 * layer.names.length, -1);
    this.offset = firstOffset(measurements, [layer.linework], RADIUS_SAMPLES);
  }

  /** Looks at one fix in `stride`. */
  look(stride: number): void {
    for (let k = 0; k < this.length; k += stride) if (k % this.lookedStride !== 0) this.lookAt(k);
    this.lookedStride = stride;
  }

  /** For each fix. */
  closenessOf(way: number): Float32Array {
    const { firstEntry, endEntry, ways, closeness } = this;
    const ofFix = floats(this.length);
    for (let k = 0; k < ofFix.length; k++)
      for (let entry = firstEntry[k]; entry < endEntry[k]; entry++)
        if (ways[entry] === way) ofFix[k] = closeness[entry];
    return ofFix;
  }

  /** For each way, over the fixes that are `chosen` by a value above 0: the sum of its closeness, or how many it explains. */
  totals(chosen: Float32Array, of: 'closeness' | 'fixes'): Float64Array {
    const { firstEntry, endEntry, ways, closeness } = this;
    const totals = doubles(this.latestEntryOfWay.length);
    for (let k = 0; k < chosen.length; k++) {
      if (!(chosen[k] > 0)) continue;
      for (let entry = firstEntry[k]; entry < endEntry[k]; entry++)
        totals[ways[entry]] += of === 'fixes' ? 1 : closeness[entry];
    }
    return totals;
  }

  private lookAt(k: number): void {
    const { layer, measurements, sample } = this;
    const { offRouteM } = measurements.epochs.settings;
    const sigmaM = this.offset.sigmaM(measurements.receiverAt(sample[k]), offRouteM);
    const radiusM = Math.min(WIDEST_RADIUS_M, Math.max(0.85 * offRouteM, 3.5 * sigmaM));
    const { lonDeg, latDeg, atM } = layer.linework.strands;
    const view = new Viewpoint(layer.linework.strands, measurements.lonDeg[sample[k]], measurements.latDeg[sample[k]]);
    const came = this.directionOf(Math.max(0, k - 1), k, view);
    const went = this.directionOf(k, Math.min(sample.length - 1, k + 1), view);
    const segments = view.segmentsWithin(radiusM);
    const { first, items } = layer.waysAlong;
    const firstEntry = (this.firstEntry[k] = this.ways.length);
    for (let i = 0; i < segments.length; i++) {
      const segment = segments[i];
      const closeness = 1 - (view.distanceM(segment) / radiusM) ** 2;
      if (closeness <= 0) continue;
      const eastM = (lonDeg[segment + 1] - lonDeg[segment]) * view.eastPerDeg;
      const northM = (latDeg[segment + 1] - latDeg[segment]) * view.northPerDeg;
      const cameM = eastM * came.east + northM * came.north;
      const wentM = eastM * went.east + northM * went.north;
      const opposedM = OPPOSED_COSINE * (atM[segment + 1] - atM[segment]);
      const along = sample.length === 1 || cameM > opposedM || wentM > opposedM;
      const against = sample.length === 1 || -cameM > opposedM || -wentM > opposedM;
      for (let turned = along ? 0 : 1; turned < (against ? 2 : 1); turned++) {
        for (let item = first[segment], end = first[segment + 1]; item < end; item++) {
          const entry = this.entryOf(items[item] ^ turned, firstEntry);
          if (closeness > this.closeness[entry]) this.closeness[entry] = closeness;
        }
      }
    }
    this.endEntry[k] = this.ways.length;
    this.explained[k] = Number(this.ways.length > firstEntry);
  }

  /** Of the fix whose entries start at `firstEntry`. */
  private entryOf(way: number, firstEntry: number): number {
    if (this.latestEntryOfWay[way] >= firstEntry) return this.latestEntryOfWay[way];
    this.closeness.push(Number.MIN_VALUE);
    return (this.latestEntryOfWay[way] = this.ways.push(way) - 1);
  }

  /** Between two of the sample. NaN from a place to itself. */
  private directionOf(
    from: number,
    to: number,
    { eastPerDeg, northPerDeg }: Viewpoint,
  ): { east: number; north: number } {
    const { sample, measurements } = this;
    const eastM = wrapDeg(measurements.lonDeg[sample[to]] - measurements.lonDeg[sample[from]]) * eastPerDeg;
    const northM = (measurements.latDeg[sample[to]] - measurements.latDeg[sample[from]]) * northPerDeg;
    const lengthM = lengthOf(eastM, northM);
    return { east: eastM / lengthM, north: northM / lengthM };
  }
}
