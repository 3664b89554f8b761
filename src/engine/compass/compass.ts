import type { Measurement } from '../epochs/measurement';
import { wrapRad } from '../geodesy/distance';
import { Place, type Route } from '../roads/route/route';
import type { GyroFit, TurnSample } from './fit';

/** A heading wanders by these sigmas for each √second and each √radian turned. */
const WANDER = { perSecondRad: 0.003, perTurnRad: 0.02 };
/** A straight line gives a vehicle's heading to this sigma, anew after so many metres. */
const SIGHTING = { sigmaRad: 0.05, spacingM: 15, straightRad: 0.12, clearM: 8, mostClearM: 20 };
/** So many sightings in a row that contradict the heading show that it is the heading which is wrong. */
const MOST_REFUSED = 6;
/** Beyond these, a leg may hold a whole loop. */
const LONGEST_LEG = { movingS: 90, turnRad: 2.4 };

const place = new Place();

/** The heading of a route, anticlockwise from east, if it is straight wherever the vehicle may be. Otherwise NaN. */
export function straightHeadingRad(route: Route, alongM: number, sigmaM: number): number {
  const clearM = Math.min(SIGHTING.clearM + 2 * sigmaM, SIGHTING.mostClearM);
  const bendRad = Math.abs(route.turnRad(alongM - clearM, alongM)) + Math.abs(route.turnRad(alongM, alongM + clearM));
  if (!(bendRad < SIGHTING.straightRad) || route.clamp(alongM) !== alongM) return NaN;
  route.locate(alongM, place);
  return Math.atan2(place.north, place.east);
}

/** A heading that the gyro carries on, and that straight pieces of the matched road set right. */
export class Compass {
  /** Anticlockwise from east. It means nothing while the variance is infinite. */
  headingRad = 0;
  varianceRad2 = Infinity;
  private refused = 0;
  private travelM = Infinity;
  /** Since the last sighting. */
  private readonly leg = { fromRad: NaN, turn: 0, movingS: 0 };

  /** @param fit undefined while the gyro is unproven. */
  constructor(public fit?: GyroFit) {}

  /** Whether the vehicle has gone far enough for another sighting to say something new. */
  get wantsSighting(): boolean {
    return this.travelM >= SIGHTING.spacingM;
  }

  /** @param sense -1 to go back in time. */
  advance({ turn, stepS, stepM }: Pick<Measurement, 'turn' | 'stepS' | 'stepM'>, travelM: number, sense = 1): void {
    this.travelM += Math.abs(travelM) || 0;
    // A vehicle that stands does not turn, whatever its gyro says.
    if (stepM === 0 && !(this.fit && Math.abs(this.fit.scale * (turn - this.fit.bias * stepS)) > 0.01 * stepS)) return;
    this.leg.turn += turn;
    this.leg.movingS += stepS;
    const turnRad = this.fit ? sense * this.fit.scale * (turn - this.fit.bias * stepS) : NaN;
    this.headingRad += turnRad || 0;
    this.varianceRad2 += WANDER.perSecondRad ** 2 * stepS + WANDER.perTurnRad ** 2 * Math.abs(turnRad);
    if (Number.isNaN(turnRad)) this.varianceRad2 = Infinity;
  }

  /** Takes in the heading of the road. Returns the leg that ends here, if it can serve to fit the gyro. */
  sight(roadRad: number): TurnSample | undefined {
    const missRad = wrapRad(roadRad - this.headingRad);
    const noiseRad2 = SIGHTING.sigmaRad ** 2;
    this.refused = missRad ** 2 > 9 * (this.varianceRad2 + noiseRad2) ? this.refused + 1 : 0;
    if (this.refused === MOST_REFUSED) [this.varianceRad2, this.refused] = [Infinity, 0];
    if (this.refused === 0) {
      const gain = 1 / (1 + noiseRad2 / this.varianceRad2);
      this.headingRad += gain * missRad;
      this.varianceRad2 = gain * noiseRad2;
    }
    const { fromRad, turn, movingS } = this.leg;
    const lineRad = wrapRad(roadRad - fromRad);
    Object.assign(this.leg, { fromRad: roadRad, turn: 0, movingS: 0 });
    this.travelM = 0;
    const serves = movingS > 0 && movingS < LONGEST_LEG.movingS && Math.abs(lineRad) < LONGEST_LEG.turnRad;
    return serves && !Number.isNaN(turn) ? { lineRad, turn, movingS } : undefined;
  }
}
