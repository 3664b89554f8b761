import { REASONS, SOURCE, type Positions, type Traversal } from '../../engine/positions';
import { visitPart } from '../geometry/driven-line';
import type { Layer } from '../layer';
import { LayerBuilder } from '../layer-builder';
import { Mean } from '../sums/mean';
import { Pen } from '../geometry/pen';
import type { Report } from '../report';
import { LAYER_SPECS } from '../specs';
import { RoadStretches, type QualityStretch } from './stretches';

/** What GPS was like on one stretch. */
class Tally {
  trips = 0;
  positions = 0;
  fixes = 0;
  used = 0;
  maxOffsetM = NaN;
  readonly offsetM = new Mean();
  readonly satellites = new Mean();
  readonly pdop = new Mean();
  readonly reasons = new Uint32Array(REASONS.length);
  private lastTripNumber = -1;

  constructor(readonly road: Traversal) {}

  add(trip: Positions, row: number, tripNumber: number): void {
    if (tripNumber !== this.lastTripNumber) this.trips++;
    this.lastTripNumber = tripNumber;
    this.positions++;
    if (!Number.isNaN(trip.rawLonDeg[row])) this.fixes++;
    if (trip.source[row] === SOURCE.gps || trip.source[row] === SOURCE.fused) this.used++;
    if (Number.isNaN(this.maxOffsetM) || trip.offsetM[row] > this.maxOffsetM) this.maxOffsetM = trip.offsetM[row];
    this.offsetM.add(trip.offsetM[row]);
    this.satellites.add(trip.satellites[row]);
    this.pdop.add(trip.pdop[row]);
    if (trip.reason[row] > 0) this.reasons[trip.reason[row]]++;
  }
}

/** One line for each stretch of road that has a position, over all trips. */
export function gpsQualityReport(roadFields: string[]): Report {
  const roads = new Map<string, RoadStretches>();
  const tallies = new Map<QualityStretch, Tally>();
  let tripNumber = 0;
  const add: Report['add'] = ({ result: { positions, path, lines } }) => {
    tripNumber++;
    for (const line of lines) {
      for (let row = line.firstRow; row < line.endRow; row++) {
        if (positions.traversal[row] < 0 || Number.isNaN(positions.routeM[row])) continue;
        const traversal = path[positions.traversal[row]];
        const road = roads.get(traversal.roadId) ?? new RoadStretches();
        roads.set(traversal.roadId, road);
        const stretch = road.stretchAt(line, traversal, positions.routeM[row]);
        const tally = tallies.get(stretch) ?? new Tally(traversal);
        tallies.set(stretch, tally);
        tally.add(positions, row, tripNumber);
      }
    }
    return [];
  };
  return { add, finish: () => [qualityLayer(tallies, roadFields)] };
}

function qualityLayer(tallies: Map<QualityStretch, Tally>, roadFields: string[]): Layer {
  const builder = new LayerBuilder(LAYER_SPECS.gps_quality);
  for (const [{ line }, tally] of tallies) {
    const pen = new Pen(false);
    visitPart(line, line.routeM[0], line.routeM[line.routeM.length - 1], pen);
    const { paths, lengthM } = pen.finish();
    const values = {
      road_id: tally.road.roadId,
      length_m: lengthM,
      trips: tally.trips,
      positions: tally.positions,
      fix_percent: (100 * tally.fixes) / tally.positions,
      used_percent: (100 * tally.used) / tally.positions,
      mean_offset_m: tally.offsetM.value,
      max_offset_m: tally.maxOffsetM,
      mean_satellites: tally.satellites.value,
      mean_pdop: tally.pdop.value,
      main_reason: REASONS[tally.reasons.indexOf(Math.max(...tally.reasons))] || null,
    };
    builder.addLine(values, paths, tally.road.properties);
  }
  return builder.build(roadFields);
}
