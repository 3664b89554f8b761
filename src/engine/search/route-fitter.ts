import type { JudgedMeasurements } from '../epochs/measurements';
import type { LineOffset } from '../epochs/noise/noise-model';
import { wrapDeg } from '../geodesy/distance';
import { lengthOf, Viewpoint } from '../roads/network/viewpoint';
import type { RouteLayer } from '../roads/route-layer';
import { floats } from '../workspace';
import { firstOffset } from './sample';

/** How well a route, driven one way, explains a sample of the fixes: for each, a closeness from 0 to 1. */
export interface Fit {
  route: number;
  forward: boolean;
  closeness: Float32Array;
}

/** Enough to tell how far to look. */
const OFFSET_SAMPLES = 12;
const WIDEST_RADIUS_M = 500;
/** A line that runs more against the vehicle than this, both as it came and as it went, is not its line. */
const OPPOSED_COSINE = -0.3;

/** Measures how close each route of a layer comes to a sample of a trip's fixes. */
export class RouteFitter {
  readonly length: number;
  /** 1 for each fix that has been looked at, and that some route explains. */
  readonly explained: Float32Array;
  /** Way 2r is route r driven as it is drawn, and 2r + 1 against that. */
  private readonly fitOfWay: (Fit | undefined)[];
  private readonly offset: LineOffset;
  private lookedStride = NaN;

  constructor(
    private readonly layer: RouteLayer,
    private readonly measurements: JudgedMeasurements,
    private readonly sample: number[],
  ) {
    this.length = sample.length;
    this.explained = floats(sample.length);
    this.fitOfWay = new Array<Fit | undefined>(2 * layer.names.length).fill(undefined);
    this.offset = firstOffset(measurements, [layer.linework], OFFSET_SAMPLES);
  }

  /** Looks at one fix in `stride`, and gives the fits of all that have been looked at. */
  look(stride: number): Fit[] {
    for (let k = 0; k < this.length; k += stride) if (k % this.lookedStride !== 0) this.lookAt(k);
    this.lookedStride = stride;
    return this.fitOfWay.filter((fit) => fit !== undefined);
  }

  private lookAt(k: number): void {
    const { layer, measurements, sample } = this;
    const { offRouteM } = measurements.epochs.settings;
    const sigmaM = this.offset.sigmaM(measurements.receiverAt(sample[k]), offRouteM);
    const radiusM = Math.min(WIDEST_RADIUS_M, Math.max(0.85 * offRouteM, 3.5 * sigmaM));
    const { lonDeg, latDeg, atM, direction } = layer.linework.strands;
    const view = new Viewpoint(layer.linework.strands, measurements.lonDeg[sample[k]], measurements.latDeg[sample[k]]);
    const came = this.directionOf(Math.max(0, k - 1), k, view);
    const went = this.directionOf(k, Math.min(sample.length - 1, k + 1), view);
    const segments = view.segmentsWithin(radiusM);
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
      for (let way = along ? 0 : 2; way < (against ? 4 : 2); way++)
        this.raise(direction[segment] ^ (way >> 1) ^ (way & 1), way & 1, k, closeness);
    }
  }

  private raise(drawn: number, backward: number, k: number, to: number): void {
    const { linework, routeOfFeature } = this.layer;
    const { first, items } = linework.segments.owners;
    for (let owner = first[drawn], end = first[drawn + 1]; owner < end; owner++) {
      const way = 2 * routeOfFeature[items[owner]] + backward;
      const { closeness } = this.fitOfWay[way] ?? this.addFit(way);
      if (to > closeness[k]) closeness[k] = to;
      this.explained[k] = 1;
    }
  }

  private addFit(way: number): Fit {
    return (this.fitOfWay[way] = { route: way >> 1, forward: !(way & 1), closeness: floats(this.length) });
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
