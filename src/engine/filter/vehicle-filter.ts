import { Place, type Route } from '../roads/route/route';
import { advanceHeight, antennaHeightOf, startHeight, type HeightAt } from '../gnss/reflections/height';
import { Kalman } from '../kalman/kalman';
import type { Epochs } from '../epochs/epochs';
import { RANGE_BIAS, type FixNoise } from '../epochs/noise/noise-model';
import { ALONG, BIAS_EAST, BIAS_NORTH, CUT, FACTOR, HEIGHT, LAG, LANE, MODEL, SPEED, SWAY } from './model';
import { wrapRad } from '../geodesy/distance';
import { USABLE_HEADING_RAD2, type Measurement } from '../epochs/measurement';
import { SignalView, STANDING_NEWS, type PointVariance } from '../gnss/reflections/signals';

/** What stays the same through a trip. */
export interface FilterSetup {
  /** Present when the trip has pseudoranges. */
  antennaHeightM?: HeightAt;
  lagSigmaS: number;
  /** Where it is known that there will be none, its states are left out. */
  lacksOdometer?: boolean;
  /** When the odometer is suspected of being further out than usual. */
  factorSigma?: number;
}

export function filterSetupOf({ odometer, lagSigmaS, recording, ground, settings }: Epochs): FilterSetup {
  return {
    factorSigma: (odometer?.scale[0] ?? 1) === 1 ? undefined : MODEL.rescaledFactorSigma,
    lagSigmaS,
    lacksOdometer: false,
    antennaHeightM: recording.ranges && antennaHeightOf(ground, settings),
  };
}

function stateCountOf({ antennaHeightM, lacksOdometer }: FilterSetup): number {
  return antennaHeightM ? HEIGHT + 1 : lacksOdometer ? FACTOR : HEIGHT;
}

/** A state to linearise about. */
interface Guess extends PointVariance {
  alongM: number;
  leftM: number;
  heightM: number;
}

/** An innovation beyond this many sigma is taken for noise. */
const SURPRISE = 3;
const FREE_FIX_SIGMA_M = 40;

/** Gauss-Hermite's five points, in sigmas, and their weights. */
const HERMITE = [
  [-2.857, 0.0113],
  [-1.356, 0.2221],
  [0, 0.5332],
  [1.356, 0.2221],
  [2.857, 0.0113],
];

const place = new Place();
const signals = new SignalView();

/** The size of a state's GPS bias along the route. Across it, the lane and the map's own error are mixed in. */
export function biasAlongM(route: Route, mean: Float64Array): number {
  const { east, north } = route.locate(mean[ALONG], place);
  return Math.abs(mean[BIAS_EAST] * east + mean[BIAS_NORTH] * north);
}

/** A vehicle on one route: how it moves, and what GPS says of it. See model.ts for the states. */
export class VehicleFilter extends Kalman {
  /** The fastest that the vehicle is seen to go. */
  topSpeedMps = NaN;
  private terrainM = NaN;
  private byOdometer = false;
  /** How much of the latest step's time brought news. */
  private newsShare = 1;

  constructor(
    public route: Route,
    private readonly setup: FilterSetup,
  ) {
    super(stateCountOf(setup));
    this.reset(LANE, 0, MODEL.laneSigmaM);
    if (this.size === FACTOR) return;
    this.reset(FACTOR, 1, setup.factorSigma ?? MODEL.factorSigma);
    this.reset(LAG, 0, setup.lagSigmaS);
    this.reset(CUT, 0, MODEL.cutSigmaM);
  }

  get alongM(): number {
    return this.mean[ALONG];
  }

  /** How large the part of the GPS error that persists is found to be along the route. */
  get biasM(): number {
    return biasAlongM(this.route, this.mean);
  }

  get leftM(): number {
    return this.mean[LANE] + this.mean[SWAY];
  }

  get lagS(): number {
    return this.size > LAG ? this.mean[LAG] : 0;
  }

  /** NaN without pseudoranges. */
  get heightM(): number {
    return this.size > HEIGHT ? this.mean[HEIGHT] : NaN;
  }

  /** Puts the vehicle somewhere new. It keeps what it has learnt of its odometer and its lane. */
  placeAt(route: Route, alongM: number, sigmaM: number, fixHeightM: number, noise: FixNoise): void {
    this.route = route;
    this.reset(ALONG, alongM, sigmaM);
    this.reset(SPEED, MODEL.speedShare * this.topSpeedMps, this.topSpeedMps);
    this.reset(SWAY, 0, noise.swayM);
    this.reset(BIAS_EAST, 0, noise.biasM);
    this.reset(BIAS_NORTH, 0, noise.biasM);
    if (!this.setup.antennaHeightM) return;
    this.terrainM = this.terrainAtM(alongM);
    startHeight(this, HEIGHT, this.terrainM, fixHeightM);
  }

  /**
   * Moves the vehicle on by one epoch.
   * @param stepM the odometer's step, or NaN to go by speed.
   * @param fromM where the step is thought to start and `toM` to end, when that is known better than the filter does.
   */
  advance(measurement: Measurement, stepM: number, noise: FixNoise, fromM = this.alongM, toM = NaN): void {
    if (measurement.realigned) this.forgetOdometer();
    this.newsShare = stepM === 0 ? STANDING_NEWS : 1;
    this.byOdometer = !Number.isNaN(stepM);
    const sharedM2ps = Number.isNaN(stepM) ? this.moveBySpeed(measurement.stepS) : 0;
    if (!Number.isNaN(stepM)) this.moveByOdometer(measurement, stepM);
    const endM = Number.isNaN(toM) ? this.alongM : toM;
    const travelM = Math.abs(Number.isNaN(stepM) ? endM - fromM : stepM);
    if (travelM > 0) {
      if (!Number.isNaN(stepM)) this.takeBends(fromM, endM);
      this.relax(SWAY, Math.exp(-travelM / MODEL.swayMemoryM), noise.swayM);
    }
    if (this.setup.antennaHeightM) {
      const terrainM = this.terrainAtM(endM);
      advanceHeight(this, HEIGHT, travelM, this.terrainM, terrainM);
      this.terrainM = terrainM;
      // Another street has other walls.
      const age =
        measurement.stepS / MODEL.rangeBiasMemoryS + this.route.cornerRad(fromM, endM) / MODEL.rangeBiasMemoryRad;
      this.relaxBias(age, noise.biasM);
    } else {
      // Errors of hundreds of metres come from a lost receiver, and last far longer than a reflection.
      const memoryS = MODEL.fixMemoryS * Math.max(1, noise.biasM / 30);
      this.relaxBias((measurement.stepS * this.newsShare) / memoryS, noise.biasM);
    }
    // Last, so that all of the above is one transition.
    if (sharedM2ps !== 0) this.addSharedNoise(ALONG, SPEED, sharedM2ps);
  }

  observeFix(measurement: Measurement, aboutM: number, noise: FixNoise): void {
    const { row } = this;
    const onRouteM = this.route.clamp(aboutM);
    const { east, north } = this.route.locate(onRouteM, place);
    const newsS = Math.max(1e-3, measurement.newsS * this.newsShare);
    const whiteM2 =
      noise.whiteM ** 2 / Math.min(1, newsS) + noise.excessM2 / Math.min(1, newsS / MODEL.reflectionMemoryS);
    row[ALONG] = 1;
    this.observeBiased(
      onRouteM + place.aheadM(measurement.lonDeg, measurement.latDeg),
      east,
      north,
      whiteM2 + (MODEL.stampSigmaS * this.mean[SPEED]) ** 2,
      // With no odometer, only a guess at the speed could contradict the fix, and the search has already judged that.
      this.byOdometer,
    );
    row[LANE] = row[SWAY] = 1;
    this.observeBiased(place.leftM(measurement.lonDeg, measurement.latDeg), -north, east, whiteM2, true);
  }

  /** Takes in a free position, but only while the filter is less sure than such a position is. */
  approachFix(measurement: Measurement, aboutM: number): void {
    if (this.variance(ALONG) < FREE_FIX_SIGMA_M ** 2) return;
    const onRouteM = this.route.clamp(aboutM);
    this.route.locate(onRouteM, place);
    const varianceM2 = FREE_FIX_SIGMA_M ** 2 + place.leftM(measurement.lonDeg, measurement.latDeg) ** 2;
    this.row[ALONG] = 1;
    this.observe(onRouteM + place.aheadM(measurement.lonDeg, measurement.latDeg), varianceM2);
  }

  /** Returns whether the pseudoranges said anything. */
  observeRanges(measurement: Measurement, guess: Guess): boolean {
    const weight = Math.min(1, (measurement.newsS * this.newsShare) / MODEL.rangeMemoryS);
    if (!measurement.ranges || !(weight > 0)) return false;
    const { row } = this;
    const { alongM, leftM, heightM } = guess;
    const onRouteM = this.route.clamp(alongM);
    this.route.locate(onRouteM, place).moveLeft(leftM);
    place.move((alongM - onRouteM) * place.east, (alongM - onRouteM) * place.north);
    signals.look(measurement.ranges, measurement.rangeEpoch, measurement.peakDbHz, place.lonDeg, place.latDeg, heightM);
    const equations = signals.weighRanges(guess);
    return equations.applyTo(this, weight, (east, north, up) => {
      row[ALONG] = east * place.east + north * place.north;
      row[LANE] = row[SWAY] = north * place.east - east * place.north;
      row[BIAS_EAST] = east;
      row[BIAS_NORTH] = north;
      row[HEIGHT] = up;
      return row[ALONG] * alongM + row[LANE] * leftM + up * heightM;
    });
  }

  /**
   * Matches the compass to the line's bends, by statistical linearisation over where the vehicle may be (García-Fernández,
   * Svensson and Särkkä, 2017). A heading that no such place explains is left out, so that no far bend is locked on to.
   */
  observeHeading(measurement: Measurement, aboutM: number, varianceM2: number, travelM: number, noise: FixNoise): void {
    const { compassRad, compassVarianceRad2, hasFix } = measurement;
    if (!(compassVarianceRad2 < USABLE_HEADING_RAD2 && travelM > 0)) return;
    const sigmaM = Math.sqrt(varianceM2 + MODEL.bendSigmaM ** 2);
    let [meanRad, squareRad2, perSigmaRad] = [0, 0, 0];
    for (const [sigmas, weight] of HERMITE) {
      const turnRad = this.route.turnRad(aboutM, aboutM + sigmas * sigmaM);
      meanRad += weight * turnRad;
      squareRad2 += weight * turnRad * turnRad;
      perSigmaRad += weight * turnRad * sigmas;
    }
    const { east, north } = this.route.locate(aboutM, place);
    const missRad = wrapRad(compassRad - Math.atan2(north, east) - meanRad);
    const spreadRad2 = squareRad2 - meanRad * meanRad;
    const noiseRad2 = MODEL.headingSigmaRad ** 2 + compassVarianceRad2;
    if (Math.abs(perSigmaRad) < 1e-3 || missRad * missRad > SURPRISE ** 2 * (spreadRad2 + noiseRad2)) return;
    const perM = perSigmaRad / sigmaM;
    // A receiver that is trusted over the line is trusted over its bends too.
    const bendM = Math.max(MODEL.bendSigmaM, hasFix ? 2 * noise.swayM : 0);
    const errorM2 = (noiseRad2 + spreadRad2 - perSigmaRad ** 2) / perM ** 2 + bendM ** 2;
    this.row[ALONG] = 1;
    this.observe(aboutM + missRad / perM, errorM2 * Math.max(1, MODEL.headingMemoryM / travelM));
  }

  observeSpeed(speedMps: number): void {
    if (Number.isNaN(speedMps)) return;
    this.row[SPEED] = 1;
    this.observe(speedMps, 0.5 ** 2 + (0.05 * speedMps) ** 2);
  }

  /** The filter's own best guess. */
  guess(): Guess {
    return {
      alongM: this.alongM,
      leftM: this.leftM,
      heightM: this.heightM,
      horizontalM2: this.variance(ALONG) + this.variance(SWAY) + RANGE_BIAS.usualM ** 2,
      verticalM2: this.variance(HEIGHT),
    };
  }

  private forgetOdometer(): void {
    this.reset(FACTOR, 1, MODEL.rescaledFactorSigma);
    this.addNoise(ALONG, MODEL.rescaledAlongSigmaM ** 2);
  }

  private moveByOdometer(measurement: Measurement, stepM: number): void {
    if (stepM !== 0) this.add(ALONG, FACTOR, stepM);
    if (measurement.speedChangeMps !== 0) this.add(ALONG, LAG, measurement.speedChangeMps);
    this.addNoise(ALONG, MODEL.slipM ** 2 * Math.abs(stepM) + measurement.stepVarianceM2);
    this.addNoise(FACTOR, MODEL.factorDrift ** 2 * Math.abs(stepM));
    if (measurement.stepS > 0) this.reset(SPEED, (this.mean[FACTOR] * stepM) / measurement.stepS, 1);
  }

  /** The exact step of an integrated Ornstein-Uhlenbeck process. Returns the noise that place and speed share. */
  private moveBySpeed(stepS: number): number {
    const usualSpeedMps = MODEL.speedShare * this.topSpeedMps;
    const speedSigmaMps = usualSpeedMps;
    const speedMemoryS = 2 * (speedSigmaMps / MODEL.accelerationMps) ** 2;
    const age = stepS / speedMemoryS;
    const lost = -Math.expm1(-age);
    this.mean[SPEED] -= usualSpeedMps;
    this.add(ALONG, SPEED, speedMemoryS * lost);
    this.relax(SPEED, 1 - lost, speedSigmaMps);
    this.mean[SPEED] += usualSpeedMps;
    this.mean[ALONG] += usualSpeedMps * stepS;
    this.addNoise(ALONG, (speedSigmaMps * speedMemoryS) ** 2 * Math.max(0, 2 * (age - lost) - lost * lost));
    return speedSigmaMps ** 2 * speedMemoryS * lost * lost;
  }

  /** The inside of a bend is shorter than the line, by the offset times the angle. */
  private takeBends(fromM: number, toM: number): void {
    const turnRad = this.route.turnRad(fromM, toM);
    if (Math.abs(turnRad) > 1e-3) {
      this.add(ALONG, LANE, turnRad);
      this.add(ALONG, SWAY, turnRad);
    }
    const cornerRad = this.route.cornerRad(fromM, toM);
    if (cornerRad > 1e-3) this.add(ALONG, CUT, cornerRad);
    this.addNoise(ALONG, MODEL.cornerSlipM ** 2 * cornerRad);
  }

  private relaxBias(age: number, sigmaM: number): void {
    const kept = Math.exp(-age);
    this.relax(BIAS_EAST, kept, sigmaM);
    this.relax(BIAS_NORTH, kept, sigmaM);
  }

  /** Observes the row already begun, plus the GPS bias in the direction (east, north). */
  private observeBiased(valueM: number, east: number, north: number, whiteM2: number, isRobust: boolean): void {
    this.row[BIAS_EAST] = east;
    this.row[BIAS_NORTH] = north;
    this.observe(valueM, whiteM2, isRobust ? SURPRISE : Infinity);
  }

  private terrainAtM(alongM: number): number {
    this.route.locate(alongM, place);
    return this.setup.antennaHeightM?.(place.lonDeg, place.latDeg) ?? NaN;
  }
}
