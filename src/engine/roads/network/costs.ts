/**
 * The path search's model. A cost is minus the log of a probability, so 2.3 means "ten times less likely".
 * docs/networks.md says what the values were chosen on, and what they were checked on.
 */
export const COST = {
  rightAngle: 2,
  /** The least for leaving a road that runs on, at a fork and where another road crosses it. */
  fork: 1.3,
  crossroads: 3,
  uTurn: 7,
  deadEndTurn: 4,
  enterWrongWay: 4,
  /** For each 25 m, or each quarter of a longer hop. */
  stepWrongWay: 2,
  wrongHeading: 3,
  tooFast: 6,
  /** A hop on which the odometer is wrong, or the vehicle did not take the best way. */
  odometerMisfit: 6,
  /** Passing over one step of a smooth track. */
  outlier: 13,
  /** Passing over a run of steps that holds a jump, and each step of it. */
  fault: 5,
  stepOfFault: 2,
  /** Paid on leaving the network, and again on coming back. */
  offNetwork: 12,
  /** The least for each step off it. Coarse fixes fit even the right road badly, which must not pass for leaving it. */
  stepOffNetwork: 3,
  coarseStepOffNetwork: 7,
  /** A path that is this much worse than the best one so far is dropped. */
  beam: 17,
} as const;

/** Student's t in two dimensions, with ten degrees of freedom: real errors have long tails. */
export const misfitCost = (sigmasSquared: number): number => 6 * Math.log(1 + sigmasSquared / 10);

/** The same with two degrees of freedom and half the scale: among reflections, many fixes are good and some far out. */
export const canyonCost = (sigmasSquared: number): number => 2 * Math.log(1 + 2 * sigmasSquared);
