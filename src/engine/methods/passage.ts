import { stepBetweenM } from '../odometer/series';
import type { RouteLine, RoutePiece } from '../roads/plan';
import { routeOf, type Route } from '../roads/route/route';
import { interpolate } from '../search-sorted';
import type { Settings } from '../settings/table';
import { antennaHeightOf } from './filter/height';
import type { Step } from './filter/hypothesis';
import { MODEL } from './filter/model';
import { Sighting } from './filter/sighting';
import { Tracker, type TrackerSetup } from './filter/tracker';
import type { Journey } from './journey';

/** A line as its owner drew it may be driven either way, and round again. A path that was found is driven once. */
export function routesOf(line: RouteLine, settings: Settings, asDrawn: boolean): Route[] {
  const shape = { laneOffsetM: settings.laneOffsetM, roundingM: settings.cornerRoundingM, mayLoop: asDrawn };
  return (asDrawn ? [false, true] : [false]).map((reversed) => routeOf(line, { ...shape, reversed }));
}

/** Chosen epochs of a journey on one piece of its route, read as the filter's sightings. */
export class Passage {
  readonly routes: Route[];
  readonly setup: Omit<TrackerSetup, 'keepStory'>;

  /** @param useRanges false to go by the free positions even where there are pseudoranges. */
  constructor(
    readonly journey: Journey,
    private readonly piece: RoutePiece,
    readonly epochs: Int32Array,
    private readonly useRanges: boolean,
  ) {
    this.routes = routesOf(piece.line, journey.settings, !piece.hintVertex);
    this.setup = {
      routes: this.routes,
      offRouteM: journey.settings.offRouteM,
      factorSigma: (journey.odometer?.scale[epochs[0]] ?? 1) === 1 ? undefined : MODEL.rescaledFactorSigma,
      lagSigmaS: journey.lagSigmaS,
      antennaHeightM:
        useRanges && journey.recording.ranges ? antennaHeightOf(journey.ground, journey.settings) : undefined,
    };
  }

  /** The odometer's step into the i-th epoch, or NaN. */
  stepM(i: number): number {
    const { odometer } = this.journey;
    return odometer && i > 0 ? stepBetweenM(odometer, this.epochs[i - 1], this.epochs[i]) : NaN;
  }

  /** A coordinate of the i-th epoch's free position, or NaN. */
  fixDeg(i: number, coordinate: 'lonDeg' | 'latDeg'): number {
    const row = this.journey.row[this.epochs[i]];
    return row < 0 ? NaN : this.journey.recording.free[coordinate][row];
  }

  /** Calls `visit` for each epoch in order. The sighting is reused. */
  forEach(visit: (sighting: Sighting, i: number) => void): void {
    const { epochs, piece } = this;
    const { timeS, odometer, recording } = this.journey;
    const { free } = recording;
    const ranges = this.useRanges ? recording.ranges : undefined;
    const sighting = new Sighting();
    const at = (values: Float64Array | undefined, row: number): number => (values && row >= 0 ? values[row] : NaN);
    for (let i = 0; i < epochs.length; i++) {
      const epoch = epochs[i];
      const before = epochs[Math.max(0, i - 1)];
      const row = this.journey.row[epoch];
      sighting.lonDeg = at(free.lonDeg, row);
      sighting.latDeg = at(free.latDeg, row);
      sighting.heightM = at(free.heightM, row);
      sighting.hdop = at(free.hdop, row);
      // A track's own speed column is left alone: its unit is a guess, and many receivers smooth it.
      sighting.speedMps = recording.ranges ? at(free.speedMps, row) : NaN;
      sighting.peakDbHz = at(free.peakDbHz, row);
      sighting.ranges = ranges && row >= 0 && ranges.first[row + 1] > ranges.first[row] ? ranges : undefined;
      sighting.rangeEpoch = row;
      sighting.freeFit = at(free.fit, row);
      sighting.hintVertex = at(piece.hintVertex, epoch - piece.firstEpoch);
      const varianceM2 = odometer ? Math.max(0, odometer.varianceM2[epoch] - odometer.varianceM2[before]) : 0;
      sighting.realigned = odometer?.stage[epoch] !== odometer?.stage[before];
      sighting.advance(timeS[epoch] - timeS[before], this.stepM(i), varianceM2);
      visit(sighting, i);
    }
  }

  /** Where the path search put each epoch, or undefined when the line was not found by a search. */
  searchedStory(): Step[] | undefined {
    const { hintVertex, firstEpoch } = this.piece;
    const { timeS } = this.journey;
    const [route] = this.routes;
    const placed = this.epochs.filter((epoch) => !Number.isNaN(hintVertex?.[epoch - firstEpoch] ?? NaN));
    if (!hintVertex || placed.length === 0) return undefined;
    const placedS = Array.from(placed, (epoch) => timeS[epoch]);
    const placedM = Array.from(placed, (epoch) => route.alongAtVertexM(hintVertex[epoch - firstEpoch]));
    return Array.from(this.epochs, (epoch) => {
      const alongM = interpolate(placedS, placedM, timeS[epoch]);
      return { route, mode: 'on', alongM, leftM: 0, heightM: NaN, jumped: false };
    });
  }

  /** The best account of the whole passage, one step an epoch. Undefined before the first fix that it believes. */
  findStory(): (Step | undefined)[] {
    const tracker = new Tracker({ ...this.setup, keepStory: true });
    let step: Step | undefined;
    this.forEach((sighting) => (step = tracker.step(sighting)?.story));
    const story = new Array<Step | undefined>(this.epochs.length).fill(undefined);
    for (let i = story.length - 1; step; step = step.previous) story[i--] = step;
    return story;
  }
}
