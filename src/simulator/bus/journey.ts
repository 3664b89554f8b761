import { clamp } from '../../engine/clamp';
import type { Point } from '../plane';
import { directionRad, pieceAt, turnRad } from '../polyline';
import type { Random } from '../random';
import type { WheelTrack } from './wheel-track';

const ACCELERATION_MPS2 = 0.9;
const BRAKING_MPS2 = 1.2;
const CORNERING_MPS2 = 1.3;
const CRAWL_MPS = 1.5;
const TERMINUS_WAIT_S = 15;

/** Where the bus may have to halt, by distance along the centre-line. */
interface Halts {
  stopsM: number[];
  lightsM: number[];
}

export interface BusState {
  point: Point;
  /** Of travel, anticlockwise from east. */
  headingRad: number;
  speedMps: number;
  /** Along the centre-line. */
  measureM: number;
  /** By the wheels. */
  drivenM: number;
}

/** Seconds of waiting, by point of the wheel track. */
function drawWaits({ line, spacingM }: WheelTrack, halts: Halts, random: Random): Map<number, number> {
  const last = line.points.length - 1;
  const waitsS = new Map([
    [0, TERMINUS_WAIT_S],
    [last, TERMINUS_WAIT_S],
  ]);
  const wait = (measureM: number, seconds: number): void => {
    const index = Math.round(measureM / spacingM);
    // From rest to rest the bus needs a point between to be moving at.
    if (index > 0 && index < last && !waitsS.has(index - 1) && !waitsS.has(index + 1)) waitsS.set(index, seconds);
  };
  for (const measureM of halts.stopsM)
    if (random.chance(0.9)) wait(measureM + random.normal(1.5), random.between(8, 32));
  // A queue holds the bus some way short of the line.
  for (const measureM of halts.lightsM)
    if (random.chance(0.5)) wait(measureM - random.between(0, 25), random.between(5, 45));
  return waitsS;
}

/** The fastest speeds that traffic, bends, halts, engine and brakes allow. */
function speedsMps({ line }: WheelTrack, waitsS: Map<number, number>, topSpeedMps: number, random: Random): number[] {
  const { points, measuresM } = line;
  const last = points.length - 1;
  const traffic = random.waves(500);
  const speeds = points.map((point, i) => {
    if (waitsS.has(i)) return 0;
    const [before, after] = [Math.max(0, i - 2), Math.min(last, i + 2)];
    const bendRad = turnRad(directionRad(points[before], point), directionRad(point, points[after]));
    const radiusM = (measuresM[after] - measuresM[before]) / (2 * bendRad + 1e-9);
    const flowMps = topSpeedMps * Math.min(1, 0.78 + 0.15 * traffic(measuresM[i]));
    return clamp(Math.sqrt(CORNERING_MPS2 * radiusM), CRAWL_MPS, flowMps);
  });
  const reachable = (from: number, to: number, rateMps2: number): number =>
    Math.sqrt(speeds[from] ** 2 + 2 * rateMps2 * Math.abs(measuresM[to] - measuresM[from]));
  for (let i = 1; i <= last; i++) speeds[i] = Math.min(speeds[i], reachable(i - 1, i, ACCELERATION_MPS2));
  for (let i = last - 1; i >= 0; i--) speeds[i] = Math.min(speeds[i], reachable(i + 1, i, BRAKING_MPS2));
  return speeds;
}

/** The bus's motion, in seconds from the start. Between two points of its track it accelerates evenly. */
export class Journey {
  readonly durationS: number;
  private readonly speedsMps: number[];
  private readonly arrivalsS = [0];
  private readonly departuresS: number[] = [];

  constructor(
    private readonly track: WheelTrack,
    halts: Halts,
    topSpeedMps: number,
    random: Random,
  ) {
    const { measuresM } = track.line;
    const waitsS = drawWaits(track, halts, random);
    const speeds = speedsMps(track, waitsS, topSpeedMps, random);
    for (let i = 0; i < speeds.length; i++) {
      if (i > 0) {
        const meanMps = (speeds[i - 1] + speeds[i]) / 2;
        this.arrivalsS.push(this.departuresS[i - 1] + (meanMps > 0 ? (measuresM[i] - measuresM[i - 1]) / meanMps : 0));
      }
      this.departuresS.push(this.arrivalsS[i] + (waitsS.get(i) ?? 0));
    }
    this.speedsMps = speeds;
    this.durationS = this.departuresS[speeds.length - 1];
  }

  stateAt(timeS: number): BusState {
    const { line, spacingM } = this.track;
    const i = Math.min(pieceAt(this.arrivalsS, timeS), line.points.length - 2);
    const spanS = this.arrivalsS[i + 1] - this.departuresS[i];
    const movingS = clamp(timeS - this.departuresS[i], 0, spanS);
    const speedMps = this.speedsMps[i] + ((this.speedsMps[i + 1] - this.speedsMps[i]) * movingS) / (spanS || 1);
    const drivenM = line.measuresM[i] + ((this.speedsMps[i] + speedMps) / 2) * movingS;
    const { segment, share } = line.locate(drivenM);
    return {
      point: line.pointAt(drivenM),
      headingRad: line.headingRad(drivenM),
      speedMps,
      measureM: (segment + share) * spacingM,
      drivenM,
    };
  }

  /** How far the bus turns to the left between two moments, which must be too close for a half turn. */
  turnedRad(fromS: number, toS: number): number {
    const { line } = this.track;
    const [fromRad, toRad] = [fromS, toS].map((timeS) => {
      // Over a chord, since the track's own direction changes in steps.
      const { drivenM } = this.stateAt(timeS);
      return directionRad(line.pointAt(drivenM - 1), line.pointAt(drivenM + 1));
    });
    return Math.atan2(Math.sin(toRad - fromRad), Math.cos(toRad - fromRad));
  }

  /** When the bus is abreast of a place on the centre-line. */
  passingTimeS(measureM: number): number {
    let earlyS = 0;
    let lateS = this.durationS;
    while (lateS - earlyS > 1e-4) {
      const middleS = (earlyS + lateS) / 2;
      if (this.stateAt(middleS).measureM < measureM) earlyS = middleS;
      else lateS = middleS;
    }
    return lateS;
  }

  /** Every multiple of the interval within the journey, to the millisecond. */
  timesS(intervalS: number): number[] {
    const stepMs = Math.round(intervalS * 1000);
    return Array.from({ length: Math.floor((this.durationS * 1000) / stepMs) + 1 }, (_, i) => (i * stepMs) / 1000);
  }
}
