import { runKey, type Departure } from '../../reports/timetable/timetable';
import { UNASSIGNED_COST, type RunOption } from './run-options';

/** A trip that was driven, and the runs that it might be. */
export interface Claim {
  options: RunOption[];
  /** Set once one of them is clearly the likeliest. */
  assigned?: RunOption;
}

/** A vehicle keeps to its block: leaving it between two trips is this unlikely. */
const BLOCK_CHANGE_COST = 3;
/** The best run must be three times as likely as the next. */
const LEAST_MARGIN = Math.log(3);

/** Runs that promise only a headway cannot be told apart, and any number of vehicles may run them. */
function identityOf(run: Departure): string {
  return run.headwayS ? `${run.day} ${run.trip.id}` : runKey(run);
}

function changeCost(from: RunOption | undefined, to: RunOption | undefined): number {
  const [before, after] = [from?.run.trip.blockId, to?.run.trip.blockId];
  if (!from || !to || before === undefined || after === undefined) return BLOCK_CHANGE_COST / 2;
  return before === after && identityOf(from.run) !== identityOf(to.run) ? 0 : BLOCK_CHANGE_COST;
}

type Choice = RunOption | undefined;

/** For each choice of each of a vehicle's trips, the least cost of the trips that come before it. */
function costsBefore(choices: Choice[][]): number[][] {
  const costs: number[][] = [];
  choices.forEach((own, i) => {
    const via = (to: Choice): number[] =>
      choices[i - 1].map((from, j) => costs[i - 1][j] + (from?.cost ?? UNASSIGNED_COST) + changeCost(from, to));
    costs.push(own.map((to) => (i === 0 ? 0 : Math.min(...via(to)))));
  });
  return costs;
}

/** Each open claim's best run, where it is clearly best over the vehicle's whole day. */
function clearChoices(claims: Claim[], taken: Set<string>): { claim: Claim; option: RunOption; margin: number }[] {
  const choices = claims.map(({ assigned, options }): Choice[] =>
    assigned ? [assigned] : [...options.filter(({ run }) => !taken.has(runKey(run))), undefined],
  );
  const [before, after] = [costsBefore(choices), costsBefore(choices.toReversed()).reverse()];
  return claims.flatMap((claim, i) => {
    const ranked = choices[i]
      .map((option, j) => ({ option, cost: before[i][j] + (option?.cost ?? UNASSIGNED_COST) + after[i][j] }))
      .sort((a, b) => a.cost - b.cost);
    const { option, cost } = ranked[0];
    if (claim.assigned || !option) return [];
    const next = ranked.find((other) => !other.option || identityOf(other.option.run) !== identityOf(option.run));
    const margin = (next?.cost ?? Infinity) - cost;
    return margin >= LEAST_MARGIN ? { claim, option, margin } : [];
  });
}

/**
 * Gives each run to one trip at most. The clearest claims go first, and what they take can settle others. Those that
 * stay doubtful are left unassigned. `vehicles` holds each one's claims in time order, and `taken` grows.
 */
export function assignRuns(vehicles: Claim[][], taken: Set<string>, mayTake: (option: RunOption) => boolean): void {
  for (let settled = true; settled;) {
    settled = false;
    const clear = vehicles.flatMap((claims) => clearChoices(claims, taken));
    for (const { claim, option } of clear.sort((a, b) => b.margin - b.option.cost - (a.margin - a.option.cost))) {
      if (taken.has(runKey(option.run)) || !mayTake(option)) continue;
      if (!option.run.headwayS) taken.add(runKey(option.run));
      claim.assigned = option;
      settled = true;
    }
  }
}
