/** Indexes into the state of a vehicle on a route. Those that only some trips need come last. */
export const ALONG = 0;
/** Metres to the left of the line: a part that holds for the trip, and a part that changes from street to street. */
export const LANE = 1;
export const SWAY = 2;
export const SPEED = 3;
/** The part of the GPS error that persists. */
export const BIAS_EAST = 4;
export const BIAS_NORTH = 5;
/** With an odometer. The paper's C. */
export const FACTOR = 6;
/** Seconds by which the odometer's readings are late. */
export const LAG = 7;
/** Metres saved for each radian of a sharp corner, beyond what rounding the line allows for. */
export const CUT = 8;
/** With pseudoranges. Of the antenna, above the ellipsoid. */
export const HEIGHT = 9;

/** The filter's physical assumptions. docs/methods.md explains them. */
export const MODEL = {
  factorSigma: 0.02,
  /** For an odometer whose unit had to be found from GPS, and for the position that the wrong unit had led to. */
  rescaledFactorSigma: 0.05,
  rescaledAlongSigmaM: 200,
  /** Random walks, in sigma for each √metre driven. */
  factorDrift: 6e-5,
  slipM: 0.12,
  /** A line's length is least sure where it bends. Sigma for each √radian. */
  cornerSlipM: 2,
  /** How far a driver's corners may differ from the rounded line, for each radian. */
  cutSigmaM: 0.7,
  /** A fix's time stamp may be this far out, which at speed is an error along the route. */
  stampSigmaS: 0.2,

  /**
   * Without an odometer, speed is a Gauss-Markov process. Its mean and sigma are this share of the vehicle's top speed,
   * and it changes by this much for each √second.
   */
  speedShare: 0.45,
  accelerationMps: 1.4,

  /** A vehicle's heading differs from its line's by this sigma, anew after so far. Its corners lie this far from the line's. */
  headingSigmaRad: 0.1,
  headingMemoryM: 25,
  bendSigmaM: 3,

  laneSigmaM: 3,
  swayMemoryM: 250,

  /** How long the error of a ready-made fix persists. */
  fixMemoryS: 30,
  /** The same for a burst of error beyond the usual. */
  reflectionMemoryS: 10,

  /** The bias of pseudoranges is forgotten over this time, and over this much turning at corners. */
  rangeBiasMemoryS: 300,
  rangeBiasMemoryRad: 8,
  /** A set of pseudoranges is independent of another this much later. */
  rangeMemoryS: 10,
};
