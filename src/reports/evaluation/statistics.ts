/** One column of the paper's Tables 2 and 3. */
export interface ErrorStatistics {
  count: number;
  meanM: number;
  /** The sample standard deviation (n - 1); 0 for a single error. */
  deviationM: number;
  rangeM: number;
  minM: number;
  maxM: number;
}

export interface Score {
  all: ErrorStatistics;
  /** Without the worst 5%, rounded up: 12 of 13 beacons. */
  best95: ErrorStatistics;
}

function describe(sortedM: Float64Array): ErrorStatistics {
  const count = sortedM.length;
  const meanM = sortedM.reduce((sum, errorM) => sum + errorM, 0) / count;
  const squares = sortedM.reduce((sum, errorM) => sum + (errorM - meanM) ** 2, 0);
  const [minM, maxM] = [sortedM[0], sortedM[count - 1]];
  return { count, meanM, deviationM: Math.sqrt(squares / Math.max(1, count - 1)), rangeM: maxM - minM, minM, maxM };
}

/** NaN stands for a check point without a position, and is left out. Undefined when nothing is left. */
export function scoreErrors(errorsM: ArrayLike<number>): Score | undefined {
  const sortedM = Float64Array.from(errorsM).filter(Number.isFinite).sort();
  if (sortedM.length === 0) return undefined;
  const kept = Math.max(1, Math.floor((sortedM.length * 95) / 100));
  return { all: describe(sortedM), best95: describe(sortedM.subarray(0, kept)) };
}
