import { percent, type DateSpan } from '../sums/breakdown';
import type { Layer } from '../layer';
import { LayerBuilder } from '../layer-builder';
import type { MatchedTrip } from '../matched-trip';
import type { Report } from '../report';
import { LAYER_SPECS } from '../specs';
import { roadNameOf, type Road, type RoadLayer } from './road-layer';
import { roadPasses, type RoadPass } from './road-passes';

/** Less than this of a road, and less than half of it, is only a turn at its junction. */
const SHORTEST_PASS_M = 15;
const ROWS_A_PART = 20_000;

class RoadTally {
  forward = 0;
  backward = 0;
  leftOut = 0;
  firstMs = NaN;
  lastMs = NaN;
  readonly vehicles = new Set<string>();
  /** The stretches driven, in order and apart. */
  private stretches: [number, number][] = [];

  get drivenM(): number {
    return this.stretches.reduce((sum, [fromM, toM]) => sum + toM - fromM, 0);
  }

  add({ forward, fromM, toM, entryMs, exitMs }: RoadPass, vehicle: string): void {
    this[forward ? 'forward' : 'backward']++;
    this.vehicles.add(vehicle);
    if (entryMs < this.firstMs || Number.isNaN(this.firstMs)) this.firstMs = entryMs;
    if (exitMs > this.lastMs || Number.isNaN(this.lastMs)) this.lastMs = exitMs;
    const met = this.stretches.filter(([startM, endM]) => startM <= toM && endM >= fromM);
    this.stretches = [
      ...this.stretches.filter(([, endM]) => endM < fromM),
      [Math.min(fromM, met[0]?.[0] ?? fromM), Math.max(toM, met.at(-1)?.[1] ?? toM)],
      ...this.stretches.filter(([startM]) => startM > toM),
    ];
  }
}

export interface StreetTotals {
  roads: number;
  driven: number;
  /** Roads whose only passes are of low confidence. */
  doubtful: number;
  lengthM: number;
  drivenM: number;
}

/** One line for each feature of the road layer, driven or not. */
export class CoverageReport implements Report {
  private readonly tallies = new Map<Road, RoadTally>();

  constructor(
    private readonly layer: RoadLayer,
    private readonly dates: DateSpan,
    private readonly roadFields: string[],
  ) {}

  get totals(): StreetTotals {
    const tallies = [...this.tallies.values()];
    const driven = tallies.filter(({ forward, backward }) => forward + backward > 0).length;
    return {
      roads: this.layer.roads.length,
      driven,
      doubtful: tallies.length - driven,
      lengthM: this.layer.roads.reduce((sum, { lengthM }) => sum + lengthM, 0),
      drivenM: tallies.reduce((sum, { drivenM }) => sum + drivenM, 0),
    };
  }

  add({ trip, result }: MatchedTrip): Layer[] {
    for (const pass of roadPasses(result, this.layer)) {
      if (pass.toM - pass.fromM < Math.min(SHORTEST_PASS_M, pass.road.lengthM / 2)) continue;
      const tally = this.tallies.get(pass.road) ?? new RoadTally();
      this.tallies.set(pass.road, tally);
      if (pass.doubtful) tally.leftOut++;
      else tally.add(pass, trip.service?.vehicleId ?? result.tripId);
    }
    return [];
  }

  *finish(): Generator<Layer> {
    const [{ roads }, undriven, dates] = [this.layer, new RoadTally(), this.dates.values];
    for (let first = 0; first === 0 || first < roads.length; first += ROWS_A_PART) {
      const builder = new LayerBuilder(LAYER_SPECS.coverage);
      for (const road of roads.slice(first, first + ROWS_A_PART)) {
        const tally = this.tallies.get(road) ?? undriven;
        const { properties } = road.feature;
        const values = {
          road_id: road.id,
          road_name: roadNameOf(properties),
          length_m: road.lengthM,
          passes: tally.forward + tally.backward,
          forward_passes: tally.forward,
          backward_passes: tally.backward,
          driven_percent: tally.leftOut > 0 && tally.drivenM === 0 ? NaN : percent(tally.drivenM, road.lengthM),
          vehicles: tally.vehicles.size,
          first_utc: tally.firstMs,
          last_utc: tally.lastMs,
          ...dates,
          left_out: tally.leftOut,
        };
        builder.addLine(values, road.draw(), properties);
      }
      yield builder.build(this.roadFields);
    }
  }
}
