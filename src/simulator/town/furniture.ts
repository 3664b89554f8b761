import { Random } from '../random';
import type { Scenario } from '../scenario';
import type { Itinerary, Spot } from './streets';

/** Far enough from a junction for the bus to be back in its lane. */
const CLEAR_OF_JUNCTION_M = 30;
const STOP_LINE_M = 18;
const UNDERPASS_M = 320;
const THREE_SATELLITE_M = 220;

/** What stands along the route. It is the same for every trip. */
interface Furniture {
  stops: Spot[];
  beacons: Spot[];
}

/** A stretch where something overhead leaves only a few satellites. */
interface Cover {
  fromM: number;
  toM: number;
  satellites: number;
}

function spread(count: number, lengthM: number, random: Random): number[] {
  return Array.from({ length: count }, (_, i) => ((i + random.between(0.3, 0.7)) * lengthM) / count);
}

export function placeFurniture(route: Itinerary, { town }: Scenario): Furniture {
  const { lengthM } = route.line;
  const spots = (count: number, purpose: string): Spot[] =>
    spread(count, lengthM, new Random(town.seed, purpose)).map((measureM) =>
      route.spotAt(measureM, CLEAR_OF_JUNCTION_M),
    );
  return { stops: spots(Math.round(lengthM / town.stopSpacingM), 'stops'), beacons: spots(town.beacons, 'beacons') };
}

/** The stop lines of the junctions that have traffic lights. */
export function placeLights(driven: Itinerary, { town }: Scenario): number[] {
  return driven.blocks.flatMap(({ street, line }, i) => {
    const hasLights = i < driven.blocks.length - 1 && new Random(town.seed, `lights ${street.id}`).chance(0.55);
    return hasLights && line.lengthM > 2 * STOP_LINE_M ? [driven.startsM[i + 1] - STOP_LINE_M] : [];
  });
}

/** Underpasses and three-satellite stretches take turns along the way. On a short route they shrink to fit. */
export function placeCovers(driven: Itinerary, { town }: Scenario): Cover[] {
  const { lengthM } = driven.line;
  const count = town.underpasses + town.threeSatelliteStretches;
  return Array.from({ length: count }, (_, i) => {
    const isUnderpass =
      Math.floor(((i + 1) * town.underpasses) / count + 0.5) > Math.floor((i * town.underpasses) / count + 0.5);
    // Early in its share of the way, which keeps the usual three clear of a detour in the middle.
    const fromM = ((i + 0.2) * lengthM) / count;
    const spanM = Math.min(isUnderpass ? UNDERPASS_M : THREE_SATELLITE_M, (0.15 * lengthM) / count);
    return { fromM, toM: fromM + spanM, satellites: isUnderpass ? 0 : 3 };
  });
}
