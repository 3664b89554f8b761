import { L1_HZ, LIGHT_MPS } from '../../engine/gnss/systems';
import type { Buildings, CrossWall } from '../town/buildings';

export const WAVELENGTH_M = LIGHT_MPS / L1_HZ;
export const ANTENNA_HEIGHT_M = 2;
const MAX_BOUNCES = 6;
/** Streets bend, so a wall further along than this is no longer in line. */
const REACH_M = 250;

/** A unit vector towards a satellite, in the street's axes. */
export interface Ray {
  along: number;
  left: number;
  up: number;
}

/** One way by which a signal reaches the antenna. */
export interface SignalPath {
  /** Beyond the straight line. */
  extraM: number;
  lossDb: number;
  /** The direction it comes from, which sets its Doppler shift. */
  from: Ray;
}

/** The street as the antenna sees it from one place. Rays are traced backwards, from the antenna to the sky. */
export class Canyon {
  private readonly halfWidthM: number;
  private readonly crossWalls: CrossWall[];

  constructor(
    private readonly buildings: Buildings,
    private readonly measureM: number,
    private readonly leftM: number,
  ) {
    this.halfWidthM = buildings.halfWidthM(measureM);
    this.crossWalls = buildings.crossWallsNear(measureM, REACH_M);
  }

  /** The strongest first. There is always one, if only a faint one over the roofs. */
  arrivals(ray: Ray): SignalPath[] {
    const arrivals = [this.overTheRoofs(ray)];
    for (const side of [1, -1]) {
      const bounced = this.betweenTheFronts(ray, side);
      if (bounced) arrivals.push(bounced);
    }
    for (const wall of this.crossWalls) {
      const bounced = this.offACrossWall(ray, wall);
      if (bounced) arrivals.push(bounced);
    }
    return arrivals.sort((a, b) => a.lossDb - b.lossDb);
  }

  /** How far a ray goes before it reaches the building line. */
  private toFrontM(ray: Ray): number {
    return Math.max(1, this.halfWidthM - Math.sign(ray.left) * this.leftM) / Math.abs(ray.left);
  }

  /** How far above a ray the building line stands where the ray crosses it. Negative when the ray clears it. */
  private frontAboveM(ray: Ray): number {
    const distanceM = this.toFrontM(ray);
    if (distanceM * Math.abs(ray.along) > REACH_M) return -Infinity;
    const { heightM } = this.buildings.wallAt(Math.sign(ray.left), this.measureM + distanceM * ray.along);
    return heightM - ANTENNA_HEIGHT_M - distanceM * ray.up;
  }

  /** How far a ray goes before it meets the face of a wall, at whatever height. NaN when it passes by. */
  private toCrossWallM(ray: Ray, wall: CrossWall): number {
    const distanceM = (wall.atM - this.measureM) / ray.along;
    const leftM = this.leftM + distanceM * ray.left;
    const meets = distanceM > 0 && ray.along * wall.facing < 0 && leftM >= wall.fromLeftM && leftM <= wall.toLeftM;
    return meets ? distanceM : NaN;
  }

  /** The straight line, or else diffraction at the edge of the roof that hides it (a knife edge, as in ITU-R P.526). */
  private overTheRoofs(ray: Ray): SignalPath {
    const bendM = (distanceM: number, aboveM: number): number => {
      if (!(aboveM > 0)) return 0;
      const levelM = distanceM * Math.sqrt(1 - ray.up * ray.up);
      return Math.hypot(levelM, distanceM * ray.up + aboveM) - distanceM - aboveM * ray.up;
    };
    let extraM = bendM(this.toFrontM(ray), this.frontAboveM(ray));
    for (const wall of this.crossWalls) {
      const distanceM = this.toCrossWallM(ray, wall);
      extraM = Math.max(extraM, bendM(distanceM, wall.heightM - ANTENNA_HEIGHT_M - distanceM * ray.up));
    }
    if (extraM <= 0) return { extraM: 0, lossDb: 0, from: ray };
    const fresnel = Math.sqrt((4 * extraM) / WAVELENGTH_M) - 0.1;
    return { extraM, lossDb: 6.9 + 20 * Math.log10(Math.sqrt(fresnel * fresnel + 1) + fresnel), from: ray };
  }

  /** To and fro across the street, starting towards `firstSide`, until the ray clears a roof on the satellite's side. */
  private betweenTheFronts(ray: Ray, firstSide: number): SignalPath | undefined {
    const from = { along: ray.along, left: firstSide * Math.abs(ray.left), up: ray.up };
    let distanceM = this.toFrontM(from);
    let lossDb = 0;
    // Each bounce mirrors the antenna in a wall, and the extra path is how far that image lies behind it.
    let imageLeftM = this.leftM;
    for (let bounces = 0, side = firstSide; bounces <= MAX_BOUNCES; bounces++, side = -side) {
      if (!(distanceM * Math.abs(ray.along) <= REACH_M)) return undefined;
      const wall = this.buildings.wallAt(side, this.measureM + distanceM * ray.along);
      if (ANTENNA_HEIGHT_M + distanceM * ray.up > wall.heightM) {
        const reachesSatellite = bounces > 0 && side === Math.sign(ray.left);
        return reachesSatellite ? { extraM: (this.leftM - imageLeftM) * ray.left, lossDb, from } : undefined;
      }
      imageLeftM = 2 * side * this.halfWidthM - imageLeftM;
      lossDb += wall.lossDb;
      distanceM += (2 * this.halfWidthM) / Math.abs(ray.left);
    }
    return undefined;
  }

  /** One bounce off a wall up or down the street, with the satellite the other way. */
  private offACrossWall(ray: Ray, wall: CrossWall): SignalPath | undefined {
    const from = { along: -ray.along, left: ray.left, up: ray.up };
    const distanceM = this.toCrossWallM(from, wall);
    if (!(ANTENNA_HEIGHT_M + distanceM * ray.up < wall.heightM)) return undefined;
    if (this.toFrontM(from) < distanceM && this.frontAboveM(from) > 0) return undefined;
    // A wall is not an endless mirror, so a far one returns less.
    const lossDb = wall.lossDb + 10 * Math.log10(1 + distanceM / 30);
    return { extraM: 2 * distanceM * ray.along * ray.along, lossDb, from };
  }
}
