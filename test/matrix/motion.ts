import { interpolate } from '../../src/engine/search-sorted';
import type { Random } from '../../src/simulator/random';
import type { Course } from './course';
import { turnDeg } from './streets';
import type { Vehicle } from './vehicles';

/** A bend is judged over this much travel either side, as a driver does: a kink in the map does not slow traffic. */
const BEND_S = 1;
const CRAWL_MPS = 1.2;

export interface Parking {
  fromS: number;
  forS: number;
}

/** The speed that the road, its bends and the traffic allow at each metre. */
function speedLimitsMps({ edge, x, y }: Course, vehicle: Vehicle, random: Random) {
  const traffic = random.waves(2500);
  const haste = random.between(0.85, 1.15);
  let flow = 1;
  return x.map((_, i) => {
    if (i % 50 === 0) flow = Math.min(1, Math.max(0.25, 1.1 + 0.3 * traffic(i)));
    const freeMps = haste * flow * (edge[i].motorway ? vehicle.motorwayMps : vehicle.streetMps);
    const reach = Math.min(Math.ceil(BEND_S * freeMps), i, x.length - 1 - i);
    if (reach === 0) return freeMps;
    const [ax, ay, bx, by] = [x[i] - x[i - reach], y[i] - y[i - reach], x[i + reach] - x[i], y[i + reach] - y[i]];
    const curvature = Math.abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by)) / reach;
    return Math.max(CRAWL_MPS, Math.min(freeMps, Math.sqrt(vehicle.sidewaysMps2 / curvature)));
  });
}

/** Seconds spent standing at each metre: at stops, before junctions, and while turning round. */
function haltsS({ edge }: Course, vehicle: Vehicle, random: Random) {
  const within = ([least, most]: number[]) => random.between(least, most);
  const standS = new Float64Array(edge.length);
  let stopAt = vehicle.stopEveryM ? within(vehicle.stopEveryM) : Infinity;
  for (let i = 1; i < edge.length; i++) {
    if (i >= stopAt && !edge[i].motorway) {
      standS[i] = within(vehicle.dwellS);
      stopAt = i + within(vehicle.stopEveryM);
    }
    if (edge[i] === edge[i - 1]) continue;
    const isJunction = edge[i].from.neighbours.size > 2 && !edge[i - 1].motorway;
    if (turnDeg(edge[i - 1], edge[i]) > 150) standS[i] = within(vehicle.ground === 'railway' ? [90, 240] : [5, 20]);
    else if (isJunction && random.chance(vehicle.waitShare)) standS[Math.max(0, i - 10)] = within([3, 45]);
  }
  return standS;
}

/** Where a vehicle is at any time, within its limits of acceleration and braking. */
export class Motion {
  /** When it really stood parked, if it was asked to. */
  parked?: Parking;
  private readonly timeS: number[] = [];
  private readonly metre: number[] = [];
  private readonly drivenM: number[] = [];

  constructor(
    readonly course: Course,
    private readonly vehicle: Vehicle,
    random: Random,
    parking?: Parking,
  ) {
    const limitsMps = speedLimitsMps(course, vehicle, random);
    const standS = haltsS(course, vehicle, random);
    this.drive(limitsMps, standS);
    if (!parking) return;
    const at = Math.round(this.at(Math.min(parking.fromS, this.endS / 2)).metre);
    standS[at] = parking.forS;
    this.drive(limitsMps, standS);
    this.parked = { fromS: this.timeS[this.metre.indexOf(at)], forS: parking.forS };
  }

  get endS() {
    return this.timeS.at(-1);
  }

  at(timeS: number) {
    const { x, y } = this.course;
    const metre = interpolate(this.timeS, this.metre, timeS);
    const i = Math.min(Math.floor(metre), x.length - 2);
    const [dx, dy] = [x[i + 1] - x[i], y[i + 1] - y[i]];
    const drivenAt = (atS: number) => interpolate(this.timeS, this.drivenM, atS);
    const [fromS, toS] = [Math.max(0, timeS - 0.25), Math.min(this.endS, timeS + 0.25)];
    return {
      metre,
      x: x[i] + (metre - i) * dx,
      y: y[i] + (metre - i) * dy,
      drivenM: drivenAt(timeS),
      speedMps: (drivenAt(toS) - drivenAt(fromS)) / (toS - fromS),
      headingDeg: (Math.atan2(dx, dy) * 180) / Math.PI,
    };
  }

  private drive(limitsMps: Float64Array, standS: Float64Array) {
    const { x, y } = this.course;
    const { accelerationMps2, brakingMps2 } = this.vehicle;
    const stepM = x.map((_, i) => (i === 0 ? 0 : Math.sqrt((x[i] - x[i - 1]) ** 2 + (y[i] - y[i - 1]) ** 2)));
    const mps = limitsMps.map((limit, i) => (standS[i] > 0 ? 0 : limit));
    for (let i = 1; i < mps.length; i++)
      mps[i] = Math.min(mps[i], Math.sqrt(mps[i - 1] ** 2 + 2 * accelerationMps2 * stepM[i]));
    for (let i = mps.length - 2; i >= 0; i--)
      mps[i] = Math.min(mps[i], Math.sqrt(mps[i + 1] ** 2 + 2 * brakingMps2 * stepM[i + 1]));

    this.timeS.length = this.metre.length = this.drivenM.length = 0;
    let [timeS, drivenM] = [0, 0];
    const mark = (metre: number, afterS: number) => {
      this.timeS.push((timeS += afterS));
      this.metre.push(metre);
      this.drivenM.push(drivenM);
    };
    for (let i = 0; i < mps.length; i++) {
      drivenM += stepM[i];
      mark(i, i === 0 ? 0 : stepM[i] / Math.max(0.3, (mps[i - 1] + mps[i]) / 2));
      if (standS[i] > 0) mark(i, standS[i]);
    }
  }
}
