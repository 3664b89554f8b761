import { clamp } from '../../engine/clamp';
import type { Random } from '../random';
import { WAVELENGTH_M, type SignalPath } from './canyon';

const TRACKING_DB_HZ = 17;
const ACQUIRING_DB_HZ = 22;
/** A signal that has been gone for longer must be searched for again. */
const COAST_S = 3;
/** The time constant of the code loop and its smoothing. */
const LOOP_S = 1.5;
/** An echo pulls the code loop at most this far: half a narrow correlator's spacing. */
const CORRELATOR_M = 15;

interface Reading {
  /** What reflections and noise add to the range. */
  errorM: number;
  rateErrorMps: number;
  strengthDbHz: number;
  /** The arrival that the receiver is locked to. */
  arrival: SignalPath;
}

/** One satellite's tracking loops. They lock to the strongest arrival, whether or not it is the direct one. */
export class Channel {
  private heardS = -Infinity;
  private lockedFromS = Infinity;
  private steppedS = -Infinity;
  private errorM = 0;

  constructor(private readonly random: Random) {}

  /** `arrivals` has the strongest first, and is empty under cover. Undefined when there is no lock. */
  track(timeS: number, openSkyDbHz: number, arrivals: SignalPath[], speedMps: number): Reading | undefined {
    const stepS = timeS - this.steppedS;
    const isFirst = this.steppedS === -Infinity;
    const wasHeard = this.heardS === this.steppedS || timeS - this.heardS <= COAST_S;
    this.steppedS = timeS;
    const arrival = arrivals.at(0);
    if (!arrival) return undefined;

    // The next strongest adds to it or takes from it, by its phase. On the move that mostly averages away.
    const echo = arrivals.at(1) ?? { extraM: 0, lossDb: Infinity };
    const lagM = echo.extraM - arrival.extraM;
    const share =
      (10 ** ((arrival.lossDb - echo.lossDb) / 20) * Math.cos((2 * Math.PI * lagM) / WAVELENGTH_M)) /
      (2 + speedMps / 2);
    const strengthDbHz = openSkyDbHz - arrival.lossDb + 20 * Math.log10(1 + share) + this.random.normal(0.7);
    if (strengthDbHz < (wasHeard ? TRACKING_DB_HZ : ACQUIRING_DB_HZ)) return undefined;

    const pulledM = arrival.extraM + share * clamp(lagM, -CORRELATOR_M, CORRELATOR_M);
    if (isFirst) this.lockedFromS = timeS;
    else if (!wasHeard) this.lockedFromS = timeS + this.random.between(1, 3) - stepS;
    this.errorM = wasHeard ? pulledM + (this.errorM - pulledM) * Math.exp(-stepS / LOOP_S) : pulledM;
    this.heardS = timeS;
    if (timeS < this.lockedFromS) return undefined;

    // Thermal noise goes with the inverse root of the signal's power.
    const noise = 10 ** ((45 - strengthDbHz) / 20);
    return {
      errorM: this.errorM + this.random.normal(0.3 + 0.25 * noise),
      rateErrorMps: this.random.normal(0.05 * noise),
      strengthDbHz,
      arrival,
    };
  }
}
