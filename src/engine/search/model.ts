// The search's hidden Markov model. A cost is minus the log of a probability, so 2.3 means "ten times less likely".
// docs/methods.md explains each law, and docs/accuracy.md says which recordings chose the values.

export const COST = {
  /** Turns, priced by the shape of the junction alone, since layers seldom say what class a road is. */
  rightAngle: 2,
  /** The least for leaving a road that runs on: at a fork, and where another road crosses it. */
  fork: 1.3,
  crossroads: 3,
  uTurn: 6,
  deadEndTurn: 4,
  enterWrongWay: 4,
  /** For each `WRONG_WAY_M`, or each quarter of a longer hop. */
  wrongWay: 2,
  /** Driving a route against the way it is drawn. */
  reverse: 5,
  wrongHeading: 3,

  /** From a route to the streets and back, and for each hop on the streets. */
  toStreets: 5,
  toRoute: 2,
  onStreets: 0.7,
  /** Leaving the lines and rejoining them. A vehicle leaves its route more often than the streets. */
  leave: { route: 6, roads: 10 },
  rejoin: { route: 4, roads: 6 },
  /** Rejoining a route the other way round, further back, or further on than was driven. */
  oddRejoin: 4,
  /** Added when no fix was seen off the lines: a road is missing. */
  unseenDetour: 8,
  /** The least for each step off the lines, and the least by which it exceeds a usual step along them. */
  offRoad: 3,
  offRoadExcess: 2,

  /** The odometer and the line start to disagree, and go on doing so. */
  slip: 6,
  stillSlipping: 1,
  /** The receiver goes wrong: smoothly, when it already owns up to trouble, or with a leap. */
  fault: 13,
  shakyFault: 4,
  leapingFault: 4,
  mostForLeap: 20,
  /** The fixes of a parked vehicle wander off. */
  parked: 5,
  /** An outage under open sky, and a fix in a tunnel. */
  openOutage: 4,
  coveredFix: 0.7,

  /** A hypothesis this much worse than the best is dropped. */
  beam: 14,
  /** One this much worse adds no doubt. Turning round and slipping can wait, so they are tried only within it too. */
  rival: 7,
  /** Turning round is tried that much further out, for each unit that the step has cost the best hypothesis. */
  urgency: 2.5,
} as const;

export const WRONG_WAY_M = 25;

/** A fix's error is forgotten over this time and distance. Errors beyond `largeM` are slower in proportion. */
export const ERROR_MEMORY = { timeS: 40, distanceM: 150, largeM: 30, mostCorrelation: 0.93 };
export const FIX = {
  /** Maps are worst at junctions, where the search decides, so it allows this many times the usual offset from the line. */
  offsetMargin: 1.8,
  /** Beyond this, an offset is the receiver's, whose errors are larger than they look by a smaller margin. */
  mapM: 6,
  poorMargin: 1.5,
  /** Poor fixes are all the more needed, so steps are no further apart than this and one sigma. */
  spacingM: 30,
  /** A side trip shorter than this many sigma cannot be told from noise, so no closer steps are needed. */
  spacingSigmas: 3,
  /** The lane differs from road to road, so only this share of the usual one is expected. */
  laneShare: 0.7,
  degreesOfFreedom: 6,
};
/** The fixes of a parked vehicle. */
export const PARKED = {
  /** How fast and how far they wander, as sigmas. */
  speedMps: 1.5,
  distanceM: 50,
  /** A step costs this at least, and more straight on. It saves no more than this against a step off the lines. */
  stepCost: 1.5,
  onwardCost: 3,
  mostSaved: 6,
  /** Each such time for which they hold still costs 1. */
  steadyS: 15,
};
/** Dense fixes count one error of the map again and again, so a fork must cost more to hold its own against them. */
export const DENSE = { intervalS: 5, forkCost: 3 };
/** A step that only bears out the best hypothesis is taken without its rivals. */
export const COAST = {
  /** It costs no more than a miss of two sigma, which is less than any step off the lines. */
  mostCost: 2,
  /** Every twin is this far behind in cost, and no further than this along the arc. */
  leadCost: 5,
  twinM: 100,
  /** The next junction is this many sigma beyond the fix. */
  clearSigmas: 4,
  /** Poor or rare fixes could hide a turn, unless the odometer shows that a pause was a stop. */
  poorestSigmaM: 25,
  longestBlindS: 30,
  longestBlindM: 100,
  /** On a route, steps that lie this near where the odometer leads are taken as one, up to this length. */
  foreseenSigmas: 1.5,
  longestForeseenM: 200,
  /** A step of its own would have moved the place about this share of the way to its fix. */
  foreseenGain: 0.5,
};
/** After a cheap step that clearly went on, only a turn at a dead end is tried. Any other can as well be made in the next. */
export const PLAIN = { cost: 1, sigmas: 3, longestBlindS: 5, turningCost: 5 };
/** Vehicles cut corners however good their fixes are: the variance that this adds for each metre of a hop, up to a most. */
export const CORNER = { varianceM: 0.02, mostM2: 9 };
/** The mean length of a detour (Newson and Krumm, 2009): a least, a share of the hop, and metres for each second unseen. */
export const DETOUR = { leastM: 6, share: 0.05, blindMps: 1.5, longestBlindS: 120 };
/** Odometer against line: a variance for each metre, the factor's error before and after `provenM`, and a stamp's error. */
export const ODOMETER = { varianceM: 0.25, startSigma: 0.03, provenSigma: 0.01, provenM: 1000, stampSigmaS: 0.3 };

/** Student's t in two dimensions, for a squared distance in sigmas: real errors have long tails. */
export function misfitCost(misfit: number): number {
  return (1 + FIX.degreesOfFreedom / 2) * Math.log(1 + misfit / FIX.degreesOfFreedom);
}

/** The inverse of `misfitCost`. */
export function misfitAtCost(cost: number): number {
  return FIX.degreesOfFreedom * Math.expm1(cost / (1 + FIX.degreesOfFreedom / 2));
}

/** For a line that is so much longer or shorter than the odometer says. Poor fixes are poor witnesses against an odometer. */
export function slipCost(slipM: number, wasSlipping: boolean, sigmaM = 0): number {
  return wasSlipping
    ? COST.stillSlipping
    : COST.slip + 2 * Math.log((1 + Math.abs(slipM) / 30) * Math.max(1, sigmaM / 20));
}

/** Most faults of a receiver are short, and a few last very long. */
export function faultLengthCost(durationS: number): number {
  return 3 * Math.log(1 + durationS / 10);
}

/** Half the full cost at 45 degrees. It levels off, because headings lag in turns and are sometimes plain wrong. */
export function headingCost(cosine: number): number {
  return (COST.wrongHeading * (1 - cosine)) / (1.3 - cosine);
}
