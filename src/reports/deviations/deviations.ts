import type { Cell } from '../../engine/features';
import type { Traversal } from '../../engine/positions';
import { percent, type DateSpan } from '../sums/breakdown';
import { visitPart } from '../geometry/driven-line';
import type { Layer } from '../layer';
import { LayerBuilder } from '../layer-builder';
import type { MatchedTrip } from '../matched-trip';
import { alongAt } from '../motion/progress';
import { Pen } from '../geometry/pen';
import type { Report } from '../report';
import type { Road } from '../roads/road-layer';
import { extentOn } from '../roads/road-passes';
import { LAYER_SPECS } from '../specs';
import { findExcursions, spanInService, type Excursion, type LinePass } from './excursions';
import type { Observation } from '../service/observation';

/** A line is out of date where this many passes left it, and this share of them. */
const [FEWEST_FOR_OUTDATED, OUTDATED_PERCENT] = [3, 80];
/** Passes are counted at every step of this length along a line. */
const COUNT_STEP_M = 20;

interface Deviation {
  /** The stretch of line that the first trip left out, in the direction of travel. */
  fromM: number;
  toM: number;
  /** The earliest place at which any trip was last on the line: all of them were counted there. */
  countAtM: number;
  /** Of the trip with the most positions on it. */
  example: { points: number; values: Record<string, Cell>; paths: Float64Array[] };
  trips: number;
  leftOut: number;
  firstMs: number;
  lastMs: number;
}

/** One road in one direction, as the trips of one route and direction drove it. */
interface Lane {
  values: Record<string, Cell>;
  passes: Uint32Array;
  deviations: Deviation[];
}

function exampleOf({ progress, result }: Observation, excursion: Excursion): Deviation['example'] {
  const { first, last, left, fromM, backM, furthestM } = excursion;
  const asDrawnM = (atM: number): number => (left.forward ? atM : left.road.lengthM - atM);
  const { alongM, way } = progress;
  const pen = new Pen(false);
  visitPart(way, alongM[first], alongM[last], pen);
  const values = {
    from_m: asDrawnM(fromM),
    to_m: asDrawnM(backM),
    length_m: alongM[last] - alongM[first],
    furthest_m: furthestM,
    example_trip_id: result.tripId,
  };
  return { points: last - first, values, paths: pen.finish().paths };
}

/** One line for each stretch where trips left their line and came back to it. */
export class DeviationsReport implements Report {
  private readonly lanes = new Map<Road, Map<string, Lane>>();

  /** `linesOf` gives the roads that a traversal may be of, if it is on the trip's own line. */
  constructor(
    private readonly observe: (trip: MatchedTrip) => Observation,
    private readonly linesOf: (observation: Observation, traversal: Traversal) => Road[],
    private readonly dates: DateSpan,
  ) {}

  add(trip: MatchedTrip): Layer[] {
    const observation = this.observe(trip);
    const { result, identity } = observation;
    const passes = result.path.map((traversal): LinePass | undefined => {
      const extent = extentOn(this.linesOf(observation, traversal), result, traversal);
      if (!extent) return undefined;
      const { road, forward, fromM, toM } = extent;
      return { road, forward, traversal, startM: forward ? fromM : road.lengthM - toM };
    });
    const laneOf = ({ road, forward }: LinePass): Lane => {
      const lanes = this.lanes.get(road) ?? new Map<string, Lane>();
      const key = [identity.route_id, identity.direction_id, forward].join('\n');
      const values = { route_id: identity.route_id, direction_id: identity.direction_id, road_id: road.id };
      const lane = lanes.get(key) ?? {
        values,
        passes: new Uint32Array(road.lengthM / COUNT_STEP_M + 1),
        deviations: [],
      };
      this.lanes.set(road, lanes.set(key, lane));
      return lane;
    };
    const [[serviceFromM, serviceToM], toAlongM] = [spanInService(observation), alongAt(observation.progress)];
    for (const pass of passes) {
      if (!pass) continue;
      const { startRouteM, endRouteM } = pass.traversal;
      if (!(toAlongM(endRouteM) >= serviceFromM && toAlongM(startRouteM) <= serviceToM)) continue;
      const [{ passes: counts }, endM] = [laneOf(pass), pass.startM + endRouteM - startRouteM];
      for (let step = Math.floor(pass.startM / COUNT_STEP_M); step * COUNT_STEP_M <= endM; step++) counts[step]++;
    }
    for (const excursion of findExcursions(observation, passes))
      this.count(laneOf(excursion.left), excursion, observation);
    return [];
  }

  finish(): Layer[] {
    const builder = new LayerBuilder(LAYER_SPECS.deviations);
    for (const { values, passes, deviations } of [...this.lanes.values()].flatMap((lanes) => [...lanes.values()])) {
      for (const { example, trips, leftOut, countAtM, firstMs, lastMs } of deviations.sort(
        (a, b) => a.fromM - b.fromM,
      )) {
        if (trips === 0) continue;
        const passing = Math.max(trips, (passes[Math.floor(countAtM / COUNT_STEP_M)] ?? 0) - leftOut);
        const counts = {
          trips,
          passing_trips: passing,
          deviating_percent: percent(trips, passing),
          line_outdated: Number(trips >= FEWEST_FOR_OUTDATED && percent(trips, passing) >= OUTDATED_PERCENT),
          left_out: leftOut,
        };
        const times = { first_utc: firstMs, last_utc: lastMs, ...this.dates.values };
        builder.addLine({ ...values, ...example.values, ...counts, ...times }, example.paths);
      }
    }
    return [builder.build()];
  }

  private count({ deviations }: Lane, excursion: Excursion, observation: Observation): void {
    const { fromM, toM, first, last, doubtful } = excursion;
    const [startMs, endMs] = [first, last].map((point) => observation.progress.points[point].timeMs);
    const example = exampleOf(observation, excursion);
    // The same stretch, if they share at least half of the shorter.
    let deviation = deviations.find(
      (other) =>
        2 * (Math.min(toM, other.toM) - Math.max(fromM, other.fromM)) >= Math.min(toM - fromM, other.toM - other.fromM),
    );
    if (!deviation) {
      deviation = { fromM, toM, countAtM: fromM, example, trips: 0, leftOut: 0, firstMs: startMs, lastMs: endMs };
      deviations.push(deviation);
    }
    if (doubtful) return void deviation.leftOut++;
    if (deviation.trips++ === 0 || example.points > deviation.example.points) deviation.example = example;
    deviation.countAtM = Math.min(deviation.countAtM, fromM);
    deviation.firstMs = Math.min(deviation.firstMs, startMs);
    deviation.lastMs = Math.max(deviation.lastMs, endMs);
  }
}
