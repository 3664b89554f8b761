import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { Emission } from './emission';
import type { Front } from './front';
import { COST } from './model';
import { arcsNear } from './nearby';
import { Step } from './steps';

/** A hypothesis of an earlier front, at a place of the network that is searched. */
export interface Seed {
  /** An index into that front. */
  origin: number;
  arc: number;
  intoM: number;
  cost: number;
}

/** A route and the street under it are drawn this far apart, as a sigma, and at most. */
export const SAME_STREET = { sigmaM: 6, mostM: 25, cosine: 0.8 };
/** Only the leading hypotheses change between route and streets. */
const MOST_CHANGING = 2;

const emission = new Emission();
const place = new Step();

/** Where the hypotheses of a front set out on one network: from their own place, or from the same place of the other. */
export function seedsOn(networks: Network[], index: number, front: Front, extraCost: number, weight: number): Seed[] {
  const seeds: Seed[] = [];
  const hopCost = extraCost + (index > 0 ? weight * COST.onStreets : 0);
  for (let origin = 0, changing = 0; origin < front.count; origin++) {
    const { network, arc, intoM, cost } = front.onRoad[origin];
    if (network === index) seeds.push({ origin, arc, intoM, cost: cost + hopCost });
    else if (changing++ < MOST_CHANGING) {
      addChanges(seeds, networks[index], front, origin, cost + hopCost + (index > 0 ? COST.toStreets : COST.toRoute));
    }
  }
  return seeds;
}

function addChanges(seeds: Seed[], network: Network, { step, onRoad }: Front, origin: number, cost: number): void {
  const { eastM, northM, east, north } = onRoad[origin];
  place.lonDeg = step.lonDeg + eastM / step.eastPerDeg;
  place.latDeg = step.latDeg + northM / step.northPerDeg;
  place.eastPerDeg = step.eastPerDeg;
  place.northPerDeg = step.northPerDeg;
  place.driftM = SAME_STREET.sigmaM;
  place.whiteM = 0;
  place.offRoadM = SAME_STREET.mostM;
  emission.expectAnything(place);
  for (const { arc } of arcsNear(network, place.lonDeg, place.latDeg, SAME_STREET.mostM)) {
    const arcCost = network.graph.wrongWay[arc] * COST.enterWrongWay + (network.line ? (arc & 1) * COST.reverse : 0);
    emission.scan(network, arc, 0, arcLengthM(network.graph, arc), 0, true);
    for (let i = 0; i < emission.count; i++) {
      const candidate = emission.candidates[i];
      if (candidate.east * east + candidate.north * north < SAME_STREET.cosine) continue;
      seeds.push({ origin, arc, intoM: candidate.intoM, cost: cost + arcCost + candidate.cost });
    }
  }
}
