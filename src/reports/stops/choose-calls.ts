import type { Stop } from './stop';

export type StopSide = 'left' | 'right' | 'both';

/** The driven line going by a stop. */
export interface StopPass {
  stop: Stop;
  /** Of the stop's routes, the one that the trip was following. */
  route?: string;
  routeM: number;
  distanceM: number;
  leftM: number;
}

/** A stop that says where on which route it is may lie this far from the line, as in a bus station. */
export const ORDERED_RADIUS_M = 50;
/** Any other must be closer, or it could be round the corner in a side street. */
const PLAIN_RADIUS_M = 25;
/** A stop this near the line is on neither side. */
const ON_LINE_M = 1.5;
/** When this share of a trip's stops is on the kerb side, the layer is taken to hold that direction's stops alone. */
export const ONE_SIDED_SHARE = 0.8;
/** In stops: changing to another route or direction, or starting the order again, must gain more than this. */
const CHANGE_COST = 3.5;
const LOOK_BACK_PASSES = 100;

export function sideOf({ leftM }: StopPass): StopSide {
  return Math.abs(leftM) <= ON_LINE_M ? 'both' : leftM > 0 ? 'left' : 'right';
}

interface Link {
  pass: StopPass;
  score: number;
  previous?: Link;
}

/**
 * The passes at which the vehicle served the stop, from all those in driving order. They are the longest chain that
 * keeps to one route and direction and to the stops' own order, where the layer has such fields, and else to the kerb.
 */
export function chooseCalls(passes: StopPass[], kerb: StopSide): StopPass[] {
  const near = passes.filter(
    ({ stop, distanceM }) => distanceM <= (Number.isNaN(stop.order) ? PLAIN_RADIUS_M : ORDERED_RADIUS_M),
  );
  const isAcross = (pass: StopPass): boolean => kerb !== 'both' && ![kerb, 'both'].includes(sideOf(pass));
  const oneSided = near.filter((pass) => !isAcross(pass)).length >= ONE_SIDED_SHARE * near.length;

  const chains = new Map<string, Link[]>();
  let best: Link | undefined;
  for (const pass of near) {
    const { stop } = pass;
    if (isAcross(pass) && Number.isNaN(stop.order) && !oneSided) continue;
    // The small terms choose between two passes of one stop, as on a spur.
    const gain = 1 - (isAcross(pass) ? 0.2 : 0) - pass.distanceM / (10 * ORDERED_RADIUS_M);
    const changed = best && best.score > CHANGE_COST ? best : undefined;
    for (const route of stop.routes.length > 0 ? stop.routes : ['']) {
      const key = `${route}\n${stop.direction}`;
      const chain = chains.get(key) ?? [];
      const link: Link = {
        pass: { ...pass, route },
        score: gain + (changed ? changed.score - CHANGE_COST : 0),
        previous: changed,
      };
      // Coming round to the first stop again starts a new lap, which may follow any stop.
      const startsLap = chain[0]?.pass.stop === stop && chain.every((other) => other.pass.stop.order >= stop.order);
      for (const earlier of chain.slice(-LOOK_BACK_PASSES)) {
        const follows = startsLap || !(earlier.pass.stop.order >= stop.order);
        if (follows && earlier.score + gain > link.score)
          Object.assign(link, { score: earlier.score + gain, previous: earlier });
      }
      chain.push(link);
      chains.set(key, chain);
      if (!best || link.score > best.score) best = link;
    }
  }

  const calls: StopPass[] = [];
  for (let link = best; link; link = link.previous) {
    const later = calls.at(-1);
    const isRepeat = later?.stop.id === link.pass.stop.id && later.routeM - link.pass.routeM < ON_LINE_M;
    if (!isRepeat) calls.push(link.pass);
  }
  return calls.reverse();
}
