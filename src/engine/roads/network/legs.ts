import type { Leg } from '../route/route-line';
import type { Network } from './network';
import { ACCESS } from './oneway';
import { lonLatAt } from './strands';
import { Viewpoint } from './viewpoint';

/** Driving along one segment, or part of it. */
export interface SegmentPass {
  /** As in `Segments`. */
  direction: number;
  /** As in `Strands`. */
  segment: number;
  middleM: number;
  lengthM: number;
  /** In the route line. */
  lastVertex: number;
}

/** The best naming of the passes so far that ends on one feature. */
interface Naming {
  feature: number;
  forward: boolean;
  cost: number;
  previous: Naming | undefined;
}

/** In metres of driving against the way a feature is drawn, which counts a little against it. */
const CHANGE_COST = 200;
const COPY_COST_PER_M = 0.05;
const WRONG_WAY_COST_PER_M = 1000;

/** Groups passes into whole traversals of features. */
export function nameLegs(network: Network, passes: SegmentPass[], firstVertex: number): Leg[] {
  const { features, ids } = network.roads;
  const names = chooseFeatures(network, passes);
  const legs: Leg[] = [];
  let first = 0;
  let forwardM = 0;
  for (let i = 0; i < names.length; i++) {
    const { feature, forward } = names[i];
    forwardM += forward ? passes[i].lengthM : -passes[i].lengthM;
    const next = passes[i + 1]?.direction;
    // Turning round, and starting another lap, both begin a new traversal of the same feature.
    const goesOn =
      names[i + 1]?.feature === feature && next !== (passes[i].direction ^ 1) && next !== passes[first].direction;
    if (goesOn) continue;
    legs.push({
      roadId: ids[feature],
      properties: features[feature].properties,
      forward: forwardM >= 0,
      firstVertex: legs.at(-1)?.lastVertex ?? firstVertex,
      lastVertex: passes[i].lastVertex,
    });
    first = i + 1;
    forwardM = 0;
  }
  return legs;
}

/** Where features share a segment, prefers few changes, and features that are drawn and open the way it was driven. */
function chooseFeatures(network: Network, passes: SegmentPass[]): Naming[] {
  const { owners, roads } = network;
  let namings: Naming[] = [];
  let best: Naming | undefined;
  for (const pass of passes) {
    const next: Naming[] = [];
    const directions = directionsOf(network, pass);
    for (let way = 0; way < 2 * directions.length; way++) {
      const direction = directions[way >> 1];
      const forward = (way & 1) === 0;
      const drawn = direction ^ (way & 1);
      for (let i = owners.first[drawn]; i < owners.first[drawn + 1]; i++) {
        const feature = owners.items[i];
        const naming = { feature, forward, cost: (best?.cost ?? 0) + CHANGE_COST, previous: best };
        for (let k = 0; k < namings.length; k++) {
          const same = namings[k];
          if (same.feature !== feature || same.cost >= naming.cost) continue;
          naming.cost = same.cost;
          naming.previous = same;
        }
        const open = roads.access[feature] & (forward ? ACCESS.forward : ACCESS.backward);
        const costPerM =
          (open ? Number(!forward) : WRONG_WAY_COST_PER_M) + (direction === pass.direction ? 0 : COPY_COST_PER_M);
        naming.cost += pass.lengthM * costPerM;
        next.push(naming);
      }
    }
    namings = next;
    best = next[0];
    for (let k = 1; k < next.length; k++) if (next[k].cost < best.cost) best = next[k];
  }
  const names = [];
  for (let naming = best; naming; naming = naming.previous) names.push(naming);
  return names.reverse();
}

/** The direction of a pass, and then those of other segments that run beside it, as near copies of its road. */
function directionsOf({ strands, copyToleranceM }: Network, { segment, middleM, direction }: SegmentPass): number[] {
  const directions = [direction];
  if (copyToleranceM === 0) return directions;
  const middle = lonLatAt(strands, middleM, segment);
  const view = new Viewpoint(strands, middle[0], middle[1]);
  const against = direction ^ strands.direction[segment];
  for (const other of view.segmentsWithin(copyToleranceM)) {
    if (other === segment || view.distanceM(other) > copyToleranceM) continue;
    const cosine = Math.cos(view.bearingRad(other) - view.bearingRad(segment));
    if (Math.abs(cosine) > 0.9) directions.push(strands.direction[other] ^ against ^ Number(cosine < 0));
  }
  return directions;
}
