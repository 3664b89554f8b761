import { toEcef, toGeodetic, type Ecef, type Geodetic } from '../geodesy/ellipsoid';
import type { Reason } from '../positions';
import { isConsistent, MAX_MISFIT_M, solveWithoutBlunders } from './blunders';
import { leastSquares, spareRanges, type HeightAid, type Solution } from './least-squares';
import { receivedSignals, type SentSignal, type Signal, type Sky } from './signals';

/** The atmosphere changes by centimetres within this distance of where it was worked out. */
const SAME_SKY_M = 200;
const MAX_PASSES = 3;
/** After this long without a fix the vehicle may be anywhere. */
const STALE_S = 600;
/** Limits that no vehicle on the ground breaks. */
const MIN_HEIGHT_M = -1500;
const MAX_HEIGHT_M = 7000;
const MAX_SPEED_MPS = 150;
const MAX_JUMP_M = 1000;

const ON_THE_ELLIPSOID: HeightAid = { heightM: () => 0, weight: 1 };

interface EpochResult {
  /** Above the mask, blunders left out. */
  signals: Signal[];
  reason: Reason;
  fix?: Geodetic & { pdop: number };
  blunders: number;
  /** True when height aiding was on, and the terrain had no height there. */
  offTerrain: boolean;
}

function separationM(a: Ecef, b: Ecef): number {
  return Math.sqrt((a.xM - b.xM) ** 2 + (a.yM - b.yM) ** 2 + (a.zM - b.zM) ** 2);
}

/** The ground beneath the middle of the satellites in view is within a few thousand kilometres of the receiver. */
function beneath(signals: Signal[]): Ecef {
  const mean = (axis: keyof Ecef): number => signals.reduce((sum, signal) => sum + signal[axis], 0) / signals.length;
  const { lonDeg, latDeg } = toGeodetic(mean('xM'), mean('yM'), mean('zM'));
  return toEcef(lonDeg, latDeg, 0);
}

/** Turns signals into fixes, epoch by epoch. It remembers only where it last was. */
export class Receiver {
  private last?: { position: Ecef; gpsTimeS: number };
  /** The last fix that had ranges to spare, and so could be checked. */
  private checked?: { position: Ecef; gpsTimeS: number };

  constructor(private readonly options: { aid?: HeightAid; maxPdop: number; near?: Ecef }) {}

  step(sent: SentSignal[], sky: Sky): EpochResult {
    const { aid } = this.options;
    let start = this.startingPoint(sent, sky.gpsTimeS);
    let signals: Signal[] = [];
    let solution: Solution | undefined;
    let blunders = 0;
    for (let pass = 0; start && pass < MAX_PASSES; pass++) {
      const received = receivedSignals(sent, start, sky);
      if (spareRanges(received) < (aid ? -1 : 0)) {
        return { signals: received, reason: 'too_few_satellites', fix: undefined, blunders: 0, offTerrain: false };
      }
      ({ signals, solution } = solveWithoutBlunders(received, start, aid));
      blunders = received.length - signals.length;
      start =
        isConsistent(solution) && solution.pdop <= this.options.maxPdop && separationM(solution, start) > SAME_SKY_M
          ? solution
          : undefined;
    }
    if (!solution) {
      const reason = signals.length > 0 ? 'poor_geometry' : 'too_few_satellites';
      return { signals, reason, fix: undefined, blunders, offTerrain: false };
    }

    const { lonDeg, latDeg, heightM } = toGeodetic(solution.xM, solution.yM, solution.zM);
    const reason = this.objection(solution, heightM, sky.gpsTimeS);
    const offTerrain = aid !== undefined && !solution.aided && (reason === '' || reason === 'too_few_satellites');
    if (reason) return { signals, reason, fix: undefined, blunders, offTerrain };
    this.last = { position: solution, gpsTimeS: sky.gpsTimeS };
    if (solution.redundancy > 1) this.checked = this.last;
    return { signals, reason, fix: { lonDeg, latDeg, heightM, pdop: solution.pdop }, blunders, offTerrain };
  }

  /** A place near enough to tell which satellites are above the mask, or undefined when there is no telling. */
  private startingPoint(sent: SentSignal[], gpsTimeS: number): Ecef | undefined {
    if (this.last && Math.abs(gpsTimeS - this.last.gpsTimeS) <= STALE_S) return this.last.position;
    const guess = this.last?.position ?? this.options.near;
    const spare = spareRanges(sent);
    if (spare < -1) return guess;
    // Three ranges and a height meet in two places, and the guess chooses between them.
    const start = spare < 0 && guess ? guess : beneath(sent);
    const rough = leastSquares(sent, start, ON_THE_ELLIPSOID);
    return rough ?? guess ?? start;
  }

  private objection(solution: Solution, heightM: number, gpsTimeS: number): Reason {
    if (solution.redundancy < 0) return 'too_few_satellites';
    if (solution.pdop > this.options.maxPdop) return 'poor_geometry';
    if (solution.misfitM > MAX_MISFIT_M || heightM < MIN_HEIGHT_M || heightM > MAX_HEIGHT_M) return 'outlier';
    // With few ranges to spare a blunder hides in the position, where only the jump gives it away.
    if (this.checked && solution.redundancy <= 1) {
      const reachM = MAX_JUMP_M + MAX_SPEED_MPS * Math.abs(gpsTimeS - this.checked.gpsTimeS);
      if (separationM(solution, this.checked.position) > reachM) return 'outlier';
    }
    return '';
  }
}
