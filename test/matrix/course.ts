import { metresPerDegreeLat, metresPerDegreeLon } from '../../src/engine/geodesy/ellipsoid';
import type { Random } from '../../src/simulator/random';
import { lengthOfM, type Edge } from './streets';
import type { Vehicle } from './vehicles';

const LANE_M = 3.4;

/** Metres east and north of a place. */
export class Plane {
  private readonly perLon: number;
  private readonly perLat: number;

  constructor(private readonly origin: { lonDeg: number; latDeg: number }) {
    this.perLon = metresPerDegreeLon(origin.latDeg);
    this.perLat = metresPerDegreeLat(origin.latDeg);
  }

  toXy = (lonDeg: number, latDeg: number) => [
    (lonDeg - this.origin.lonDeg) * this.perLon,
    (latDeg - this.origin.latDeg) * this.perLat,
  ];

  toLonLat = (x: number, y: number) => [this.origin.lonDeg + x / this.perLon, this.origin.latDeg + y / this.perLat];
}

/** A way at every metre of its centre-line: the line as mapped, and where the wheels really go. */
export interface Course {
  plane: Plane;
  edge: Edge[];
  lineX: Float64Array;
  lineY: Float64Array;
  x: Float64Array;
  y: Float64Array;
}

function movingMean(values: Float64Array, reach: number) {
  const sums = new Float64Array(values.length + 1);
  values.forEach((value, i) => (sums[i + 1] = sums[i] + value));
  return values.map((_, i) => {
    const half = Math.min(reach, i, values.length - 1 - i);
    return (sums[i + half + 1] - sums[i - half]) / (2 * half + 1);
  });
}

/** To the right of the line. A two-way street is drawn between its directions, and a one-way one down its middle. */
function lanesM(edges: Edge[], vehicle: Vehicle, random: Random) {
  if (vehicle.ground === 'railway') return new Float64Array(edges.length);
  const side = random.chance(0.8) ? 1 : -1;
  let [outer, changeAt] = [false, 0];
  const offsetsM = Float64Array.from(edges, (edge, metre) => {
    if (metre >= changeAt) [outer, changeAt] = [random.chance(0.35), metre + random.between(150, 1500)];
    return side * LANE_M * (edge.reverse ? 0.5 + Number(outer && !vehicle.round) : outer ? -0.5 : 0.5);
  });
  return movingMean(offsetsM, 25);
}

/** `mapErrorM` is how far the map is from the ground, as one sigma on each axis. */
export function layCourse(way: Edge[], vehicle: Vehicle, mapErrorM: number, random: Random): Course {
  const plane = new Plane(way[way.length >> 1].from);
  const length = Math.floor(lengthOfM(way));
  const [lineX, lineY] = [new Float64Array(length), new Float64Array(length)];
  const edge: Edge[] = [];
  let startM = 0;
  for (const each of way) {
    const [[x0, y0], [x1, y1]] = [each.from, each.to].map(({ lonDeg, latDeg }) => plane.toXy(lonDeg, latDeg));
    for (let metre = edge.length; metre < Math.min(length, startM + each.lengthM); metre++) {
      const share = (metre - startM) / each.lengthM;
      lineX[metre] = x0 + share * (x1 - x0);
      lineY[metre] = y0 + share * (y1 - y0);
      edge.push(each);
    }
    startM += each.lengthM;
  }

  const rightM = lanesM(edge, vehicle, random);
  const [eastError, northError] = [random.waves(900), random.waves(900)];
  const [x, y] = [lineX.slice(), lineY.slice()];
  let [eastM, northM] = [0, 0];
  for (let metre = 0; metre < length; metre++) {
    if (metre % 4 === 0)
      [eastM, northM] = [eastError, northError].map((wave) => mapErrorM * wave(lineX[metre], lineY[metre]));
    const bearing = (edge[metre].bearingDeg * Math.PI) / 180;
    x[metre] += eastM + rightM[metre] * Math.cos(bearing);
    y[metre] += northM - rightM[metre] * Math.sin(bearing);
  }
  const rounded = (values: Float64Array) => movingMean(movingMean(values, vehicle.cornerM), vehicle.cornerM);
  return { plane, edge, lineX, lineY, x: rounded(x), y: rounded(y) };
}
