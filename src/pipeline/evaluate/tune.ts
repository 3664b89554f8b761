import { OmmgpsError } from '../../engine/errors';
import { countOf, joined, msg } from '../../engine/message';
import type { Notice } from '../../engine/notices';
import { errorsAt } from '../../reports/beacons/beacons';
import { scoreTrials } from '../../reports/evaluation/score-cards';
import { MAX_SWEEP_STEPS, sweep, SWEPT_NAMES, type SweptSettings } from '../../reports/evaluation/sweep';
import type { Tuning, TuningSet } from '../../reports/evaluation/tuning';
import type { Settings } from '../../engine/settings/table';
import type { Job, JobHost } from '../job';
import { loadJobs } from '../load/load-jobs';
import { matchTrips } from '../match/match-trips';
import { NoticeLog } from '../notice-log';
import { withPool, type MatcherPool } from '../match/pool';
import { prepareCases, chooseBasis, runTrials, type ScoringOptions, type TestCase } from './test-bed';
import { hasOdometer } from '../../engine/trip-span';

/** What a check point without a position costs, or gates that let nothing through would score best. */
const MISSED_COST_M = 100;

interface TuneOptions extends ScoringOptions {
  /** Ids of the trips to tune on. Unless set: every second one, from the first. */
  train?: string[];
}

interface TuningResult extends Tuning {
  notices: Notice[];
  /** All settings, with the tuned values in place. */
  settings: Settings;
}

function split(cases: TestCase[], train?: string[]): [training: TestCase[], heldOut: TestCase[]] {
  const ids = cases.map(({ trip }) => trip.id);
  const unknown = train?.find((id) => !ids.includes(id));
  if (unknown !== undefined) {
    const remedy =
      ids.length > 20 ? msg`Choose from ${ids.slice(0, 20).join(', ')}, …` : msg`Choose from ${ids.join(', ')}.`;
    throw new OmmgpsError('bad-setting', msg`There is no trip "${unknown}" that can be scored.`, remedy);
  }
  const isTraining = ({ trip }: TestCase, index: number): boolean => train?.includes(trip.id) ?? index % 2 === 0;
  const [training, heldOut] = [cases.filter(isTraining), cases.filter((each, index) => !isTraining(each, index))];
  if (training.length > 0 && heldOut.length > 0) return [training, heldOut];
  throw new OmmgpsError(
    'missing-input',
    msg`Tuning needs trips to tune on and others to report on, and ${ids.length === 1 ? msg`only 1 trip` : countOf(ids.length, 'trip')} can be scored.`,
    train
      ? joined([{ commandLine: msg`Leave at least one trip out of --train.` }])
      : msg`Give two or more drives, or a track with several trips.`,
  );
}

/** The swept settings do not touch the GPS solution, so it is found once and the sweep runs on its fixes. */
async function withFixesSolved(cases: TestCase[], pool: MatcherPool): Promise<TestCase[]> {
  if (!cases.some(({ trip }) => trip.gnss)) return cases;
  const matches = await matchTrips(cases, pool, { method: 'raw' });
  return cases.map((testCase, index) => {
    const { id, odometer, gnss } = testCase.trip;
    const { timeMs, rawLonDeg, rawLatDeg, satellites } = matches[index].result.positions;
    return gnss
      ? { ...testCase, trip: { id, odometer, track: { timeMs, lonDeg: rawLonDeg, latDeg: rawLatDeg, satellites } } }
      : testCase;
  });
}

async function meanCostM(cases: TestCase[], pool: MatcherPool, settings: Partial<Settings>): Promise<number> {
  const matches = await matchTrips(cases, pool, settings);
  const errorsM = matches.flatMap(({ result }, index) => [...errorsAt(result.positions, cases[index].checks)]);
  return errorsM.reduce((sum, errorM) => sum + (Number.isNaN(errorM) ? MISSED_COST_M : errorM), 0) / errorsM.length;
}

/** Sweeps the paper's gates, k and γ on some trips, and reports what that gains on the others. */
export async function tuneJob(job: Job | Job[], host: JobHost = {}, options: TuneOptions = {}): Promise<TuningResult> {
  const log = new NoticeLog(host.notify);
  const { jobs, settings, simulated } = await log.during(() =>
    loadJobs(job, host, log.notify, { settings: { method: 'smooth' } }),
  );
  const method = jobs.some(({ trips }) => trips.some(hasOdometer)) ? 'ommgps' : 'mmgps';
  const start = Object.fromEntries(SWEPT_NAMES.map((name) => [name, settings[name]])) as SweptSettings;

  return log.during(() =>
    withPool({ ...host, progress: undefined }, log.notify, async (pool) => {
      const { cases } = await prepareCases(jobs, pool, options, log.notify);
      const [training, heldOut] = split(
        cases.filter(({ checks }) => checks.length > 0),
        options.train,
      );
      const quick = await withFixesSolved(training, pool);
      let done = 0;
      const { best, tried } = await sweep(start, async (candidates) => {
        host.progress?.({ stage: 'tuning', done: done++, total: MAX_SWEEP_STEPS + 1 });
        const costsM: number[] = [];
        for (const candidate of candidates) costsM.push(await meanCostM(quick, pool, { ...candidate, method }));
        return costsM;
      });
      const report = async (set: TestCase[]): Promise<TuningSet> => ({
        tripIds: set.map(({ trip }) => trip.id),
        before: scoreTrials(await runTrials(set, pool, { ...start, method })),
        after: scoreTrials(await runTrials(set, pool, { ...best, method })),
      });
      return {
        simulated,
        basis: chooseBasis(jobs, options),
        start,
        best,
        tried,
        training: await report(training),
        heldOut: await report(heldOut),
        notices: log.notices,
        settings: { ...settings, ...best, method },
      };
    }),
  );
}
