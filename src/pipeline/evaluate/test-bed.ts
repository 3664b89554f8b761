import { OmmgpsError } from '../../engine/errors';
import type { Detection } from '../../engine/features';
import { aside, joined, msg } from '../../engine/message';
import { inputControl } from '../../engine/settings/inputs';
import { notice, type Notify } from '../../engine/notices';
import { errorsAt } from '../../reports/beacons/beacons';
import type { Basis } from '../../reports/evaluation/comparison';
import { DEFAULT_HIDING, hideFixes, type Hiding } from '../../reports/evaluation/hide-fixes';
import type { Trial } from '../../reports/evaluation/score-cards';
import { tallyPositions } from '../../reports/evaluation/tally';
import type { Settings } from '../../engine/settings/table';
import { checkPointsOf, missedTruth, truthBasisOf } from '../../reports/evaluation/check-points';
import type { LoadedJob } from '../load/load-job';
import { matchTrips, tripsOf, type JobTrip, type TripMatch } from '../match/match-trips';
import type { MatcherPool } from '../match/pool';
import { TripLog } from '../match/trip-log';
import { spanOf } from '../../engine/trip-span';

export interface ScoringOptions extends Partial<Hiding> {
  /** Unless set: the beacons, or else the reference track, or else hidden fixes. */
  basis?: Basis;
}

/** A trip as the methods get it, and the points at which they are scored. */
export interface TestCase extends JobTrip {
  checks: Detection[];
}

export function chooseBasis(
  jobs: LoadedJob[],
  { basis = truthBasisOf(jobs) ?? 'hidden-fixes' }: ScoringOptions,
): Basis {
  if (basis === 'hidden-fixes' || jobs.some((job) => job[basis])) return basis;
  const name = basis === 'beacons' ? msg`beacons` : msg`reference`;
  throw new OmmgpsError(
    'missing-input',
    msg`Scoring against the ${name} needs that input.`,
    msg`Give the ${name} ${aside(inputControl(basis))}.`,
  );
}

function checkHiding({
  hideS = DEFAULT_HIDING.hideS,
  everyS = Math.max(DEFAULT_HIDING.everyS, 2 * hideS),
}: ScoringOptions): Hiding {
  if (hideS > 0 && hideS < everyS) return { hideS, everyS };
  const problem = msg`GPS cannot be hidden for ${hideS} s of every ${everyS} s.`;
  throw new OmmgpsError(
    'bad-setting',
    problem,
    msg`Give a time to hide ${{ commandLine: msg`(--hide)` }} above 0 and below the period ${{ commandLine: msg`(--hide-every)` }}.`,
  );
}

/**
 * Matches every trip once with the jobs' own method. That fixes the check points for all methods: the line on which
 * beacons have their feet, or which fixes are good enough to hide.
 */
export async function prepareCases(
  jobs: LoadedJob[],
  pool: MatcherPool,
  options: ScoringOptions,
  notify: Notify,
): Promise<{ cases: TestCase[]; matches: TripMatch[] }> {
  const basis = chooseBasis(jobs, options);
  const hiding = checkHiding(options);
  const all = await matchTrips(tripsOf(jobs), pool);
  const tripLog = new TripLog(notify);
  for (const match of all) tripLog.add(match);
  tripLog.finish();
  const matches = all.filter((match) => !match.error);
  const cases = matches.map(({ job, trip, result }): TestCase =>
    basis === 'hidden-fixes'
      ? { job, ...hideFixes(trip, result.positions, hiding) }
      : { job, trip, checks: checkPointsOf(result, job, basis) },
  );
  const scorable = cases.some(({ checks }) => checks.length > 0);
  if (basis !== 'hidden-fixes') {
    const spans = matches.flatMap(({ result }) => spanOf(result.positions.timeMs) ?? []);
    if (!scorable) throw missedTruth(jobs, spans, basis);
  } else if (scorable) {
    const message = msg`Scored by hiding GPS for ${hiding.hideS} s of every ${hiding.everyS} s. Beacons or a reference track give a truer score.`;
    notify(notice('assumption', 'scored-by-hiding', message));
  } else {
    const message = joined([
      msg`Nothing could be scored: hiding fixes needs good fixes with times, over more than ${hiding.everyS} s. Give beacons or a reference track.`,
      { commandLine: msg`On the command line, you can also shorten --hide and --hide-every.` },
    ]);
    notify(notice('warning', 'nothing-to-score', message));
  }
  return { cases, matches };
}

export function trialOf({ result, error }: TripMatch, checks: Detection[]): Trial {
  const { method, positions } = result;
  return { method, errorsM: errorsAt(positions, checks), tally: tallyPositions(positions), error };
}

export async function runTrials(cases: TestCase[], pool: MatcherPool, settings: Partial<Settings>): Promise<Trial[]> {
  const matches = await matchTrips(cases, pool, settings);
  return matches.map((match, index) => trialOf(match, cases[index].checks));
}
