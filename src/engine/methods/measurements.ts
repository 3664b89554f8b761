import { stepBetweenM } from '../odometer/series';
import type { RouteLine, RoutePiece } from '../roads/plan';
import { routeOf, type Route } from '../roads/route/route';
import { interpolate } from '../search-sorted';
import type { Settings } from '../settings/table';
import { antennaHeightOf } from '../gnss/reflections/height';
import type { Step } from './filter/hypothesis';
import { MODEL } from '../filter/model';
import { Measurement } from '../epochs/measurement';
import { Tracker, type TrackerSetup } from './filter/tracker';
import type { Epochs } from '../epochs/epochs';

/** A line as its owner drew it may be driven either way, and round again. A path that was found is driven once. */
export function routesOf(line: RouteLine, settings: Settings, asDrawn: boolean): Route[] {
  const shape = { laneOffsetM: settings.laneOffsetM, roundingM: settings.cornerRoundingM, mayLoop: asDrawn };
  return (asDrawn ? [false, true] : [false]).map((reversed) => routeOf(line, { ...shape, reversed }));
}

/** Chosen epochs of a trip on one piece of its route, read as the filter's measurements. */
export class Measurements {
  readonly routes: Route[];
  readonly setup: Omit<TrackerSetup, 'keepStory'>;

  /** @param useRanges false to go by the free positions even where there are pseudoranges. */
  constructor(
    readonly epochs: Epochs,
    private readonly piece: RoutePiece,
    readonly picked: Int32Array,
    private readonly useRanges: boolean,
  ) {
    this.routes = routesOf(piece.line, epochs.settings, !piece.hintVertex);
    this.setup = {
      routes: this.routes,
      offRouteM: epochs.settings.offRouteM,
      factorSigma: (epochs.odometer?.scale[picked[0]] ?? 1) === 1 ? undefined : MODEL.rescaledFactorSigma,
      lagSigmaS: epochs.lagSigmaS,
      antennaHeightM:
        useRanges && epochs.recording.ranges ? antennaHeightOf(epochs.ground, epochs.settings) : undefined,
    };
  }

  /** The odometer's step into the i-th epoch, or NaN. */
  stepM(i: number): number {
    const { odometer } = this.epochs;
    return odometer && i > 0 ? stepBetweenM(odometer, this.picked[i - 1], this.picked[i]) : NaN;
  }

  /** A coordinate of the i-th epoch's free position, or NaN. */
  fixDeg(i: number, coordinate: 'lonDeg' | 'latDeg'): number {
    const row = this.epochs.row[this.picked[i]];
    return row < 0 ? NaN : this.epochs.recording.free[coordinate][row];
  }

  /** Calls `visit` for each epoch in order. The measurement is reused. */
  forEach(visit: (measurement: Measurement, i: number) => void): void {
    const { picked, piece } = this;
    const { timeS, odometer, recording } = this.epochs;
    const { free } = recording;
    const ranges = this.useRanges ? recording.ranges : undefined;
    const measurement = new Measurement();
    const at = (values: Float64Array | undefined, row: number): number => (values && row >= 0 ? values[row] : NaN);
    for (let i = 0; i < picked.length; i++) {
      const epoch = picked[i];
      const before = picked[Math.max(0, i - 1)];
      const row = this.epochs.row[epoch];
      measurement.lonDeg = at(free.lonDeg, row);
      measurement.latDeg = at(free.latDeg, row);
      measurement.heightM = at(free.heightM, row);
      measurement.hdop = at(free.hdop, row);
      // A track's own speed column is left alone: its unit is a guess, and many receivers smooth it.
      measurement.speedMps = recording.ranges ? at(free.speedMps, row) : NaN;
      measurement.peakDbHz = at(free.peakDbHz, row);
      measurement.ranges = ranges && row >= 0 && ranges.first[row + 1] > ranges.first[row] ? ranges : undefined;
      measurement.rangeEpoch = row;
      measurement.freeFit = at(free.fit, row);
      measurement.hintVertex = at(piece.hintVertex, epoch - piece.firstEpoch);
      const varianceM2 = odometer ? Math.max(0, odometer.varianceM2[epoch] - odometer.varianceM2[before]) : 0;
      measurement.realigned = odometer?.stage[epoch] !== odometer?.stage[before];
      measurement.advance(timeS[epoch] - timeS[before], this.stepM(i), varianceM2);
      visit(measurement, i);
    }
  }

  /** Where the path search put each epoch, or undefined when the line was not found by a search. */
  searchedStory(): Step[] | undefined {
    const { hintVertex, firstEpoch } = this.piece;
    const { timeS } = this.epochs;
    const [route] = this.routes;
    const placed = this.picked.filter((epoch) => !Number.isNaN(hintVertex?.[epoch - firstEpoch] ?? NaN));
    if (!hintVertex || placed.length === 0) return undefined;
    const placedS = Array.from(placed, (epoch) => timeS[epoch]);
    const placedM = Array.from(placed, (epoch) => route.alongAtVertexM(hintVertex[epoch - firstEpoch]));
    return Array.from(this.picked, (epoch) => {
      const alongM = interpolate(placedS, placedM, timeS[epoch]);
      return { route, mode: 'on', alongM, leftM: 0, heightM: NaN, jumped: false };
    });
  }

  /** The best account of the whole stretch, one step an epoch. Undefined before the first fix that it believes. */
  findStory(): (Step | undefined)[] {
    const tracker = new Tracker({ ...this.setup, keepStory: true });
    let step: Step | undefined;
    this.forEach((measurement) => (step = tracker.step(measurement)?.story));
    const story = new Array<Step | undefined>(this.picked.length).fill(undefined);
    for (let i = story.length - 1; step; step = step.previous) story[i--] = step;
    return story;
  }
}
