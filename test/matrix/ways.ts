import type { Random } from '../../src/simulator/random';
import { apartM, cheapestWay, lengthOfM, turnDeg, type Edge, type Streets } from './streets';
import type { Vehicle } from './vehicles';

// Which streets a vehicle takes, as its driver would choose them.

export const pick = <Item>(random: Random, items: Item[]) => items[Math.floor(random.between(0, items.length))];

/** In metres of ordinary street. Drivers like fast roads and few turns. */
function costFor(vehicle: Vehicle) {
  const sharpDeg = vehicle.ground === 'railway' ? 60 : 150;
  return (from: Edge, to: Edge) => {
    const alongM = to.motorway ? (to.lengthM * vehicle.streetMps) / vehicle.motorwayMps : to.lengthM;
    const turn = turnDeg(from, to);
    if (turn < sharpDeg) return alongM + (from.to.neighbours.size > 2 ? (60 * turn) / 90 : 0);
    if (from.to.out.length === 1) return alongM;
    return alongM + vehicle.turnRoundM * (from.to.neighbours.size > 2 ? 1 : 10);
  };
}

/** A place at about the wanted distance, or the furthest of those tried. */
function placeNear(from: Edge, places: Edge[], [leastM, mostM]: number[], random: Random) {
  const wantedM = random.between(leastM, mostM);
  const missM = (edge: Edge) => Math.abs(apartM(from.to, edge.to) - wantedM);
  return Array.from({ length: 200 }, () => pick(random, places)).reduce((a, b) => (missM(b) < missM(a) ? b : a));
}

/** Always on to the nearest street that has not been served yet. */
function round({ edges }: Streets, vehicle: Vehicle, wantedM: number, random: Random) {
  const way = [
    pick(
      random,
      edges.filter((edge) => edge.reverse && !edge.motorway),
    ),
  ];
  const served = new Set<Edge>();
  const cost = costFor(vehicle);
  const districtM = 150 + 3 * Math.sqrt(wantedM);
  const isWanted = (edge: Edge) => !served.has(edge) && !edge.motorway;
  const isInDistrict = (edge: Edge) => isWanted(edge) && apartM(edge.from, way[0].from) < districtM;
  const nearby = (from: Edge, to: Edge) => (apartM(to.from, way[0].from) < 2 * districtM ? cost(from, to) : Infinity);
  for (let drivenM = 0, leg = way.slice(); drivenM < wantedM && leg.length > 0;) {
    for (const edge of leg) {
      served.add(edge);
      if (vehicle.round === 'once') served.add(edge.reverse);
    }
    leg = cheapestWay(way.at(-1), isInDistrict, nearby);
    if (leg.length === 0) leg = cheapestWay(way.at(-1), isWanted, cost);
    way.push(...leg);
    drivenM += lengthOfM(leg);
  }
  return way;
}

/** From place to place. Half of the buses come back to where they began, which makes loops with a stem. */
function tour({ edges }: Streets, vehicle: Vehicle, wantedM: number, random: Random) {
  const places = edges.filter((edge) => edge.motorway === (vehicle.ground === 'motorway'));
  const way = [pick(random, places)];
  const driveTo = (goal: Edge) => way.push(...cheapestWay(way.at(-1), (edge) => edge.to === goal.to, costFor(vehicle)));
  const returns = vehicle.ground === 'town' && random.chance(0.5);
  for (let legs = 0; legs < 12 && lengthOfM(way) < (returns ? 0.7 : 1) * wantedM; legs++)
    driveTo(placeNear(way.at(-1), places, vehicle.legM, random));
  if (returns) driveTo(way[0]);
  return way;
}

export const planWay = (streets: Streets, vehicle: Vehicle, wantedM: number, random: Random) =>
  (vehicle.round ? round : tour)(streets, vehicle, wantedM, random);

/** The index of the edge on which a way reaches a distance. */
export function edgeAt(way: Edge[], distanceM: number) {
  let index = 0;
  for (let sumM = way[0].lengthM; sumM < distanceM && index + 1 < way.length;) sumM += way[++index].lengthM;
  return index;
}

/** Closes a street within the first `withinM`, and goes round it. Where there is no way round, nothing changes. */
export function withDetour(way: Edge[], vehicle: Vehicle, withinM: number, random: Random) {
  const closedAtM = random.between(0.2, 0.7) * Math.min(withinM, lengthOfM(way));
  const noticeM = random.between(10, 40) * vehicle.streetMps;
  const [leaves, closed, rejoins] = [-noticeM, 0, noticeM].map((byM) => edgeAt(way, closedAtM + byM));
  if (leaves === closed || closed === rejoins) return way;
  const cost = costFor(vehicle);
  const isOpen = (edge: Edge) =>
    edge !== way[closed] && edge !== way[closed].reverse && apartM(edge.to, way[closed].to) < 4 * noticeM;
  const detour = cheapestWay(
    way[leaves],
    (edge) => edge === way[rejoins],
    (from, to) => (isOpen(to) ? cost(from, to) : Infinity),
  );
  return detour.length > 0 ? [...way.slice(0, leaves + 1), ...detour, ...way.slice(rejoins + 1)] : way;
}

/** Puts a run from a depot before the way, of at most `mostM`. */
export function withDeadRun(way: Edge[], { edges }: Streets, vehicle: Vehicle, mostM: number, random: Random) {
  const depot = placeNear(way[0], edges, [mostM / 2, mostM], random);
  const run = cheapestWay(depot, (edge) => edge === way[0], costFor(vehicle));
  return run.length > 0 ? [...run.slice(edgeAt(run, lengthOfM(run) - mostM), -1), ...way] : way;
}
