import { OmmgpsError } from '../../engine/errors';
import { joined, msg } from '../../engine/message';
import { notice, type Notice } from '../../engine/notices';
import { METHODS, type Method } from '../../engine/positions';
import type { Comparison } from '../../reports/evaluation/comparison';
import { scoreCard, type Trial, type TripTrials } from '../../reports/evaluation/score-cards';
import type { Settings } from '../../engine/settings/table';
import { errorText } from '../error-text';
import type { Job, JobHost } from '../job';
import type { LoadedJob } from '../load/load-job';
import { loadJobs } from '../load/load-jobs';
import { NoticeLog } from '../notice-log';
import { withPool } from '../match/pool';
import { chooseBasis, prepareCases, runTrials, trialOf, type ScoringOptions } from './test-bed';
import { hasOdometer } from '../../engine/trip-span';

interface CompareOptions extends ScoringOptions {
  /** Unless set: every method that the inputs allow. */
  methods?: Method[];
}

export interface ComparisonResult extends Comparison {
  notices: Notice[];
  settings: Settings;
}

/** The settings of each row of the comparison: GPS alone first, our default last. */
function variantsFor(jobs: LoadedJob[], chosen?: Method[]): Partial<Settings>[] {
  const withLines = jobs.some(({ setup, schedule }) => setup.route ?? setup.roads ?? schedule);
  const withOdometer = jobs.some(({ trips }) => trips.some(hasOdometer));
  const allowed = (method: Method): boolean => method === 'raw' || (withLines && (withOdometer || method !== 'ommgps'));
  const methods = METHODS.toReversed().filter((method) => chosen?.includes(method) ?? allowed(method));
  if (methods.length === 0)
    throw new OmmgpsError('bad-setting', msg`No method is chosen.`, msg`Choose from ${METHODS.join(', ')}.`);
  const aided = jobs.some(
    ({ trips, setup }) => setup.terrain && setup.settings.heightAiding && trips.some((trip) => trip.gnss),
  );
  const unaided: Partial<Settings>[] = aided && methods.includes('raw') ? [{ method: 'raw', heightAiding: false }] : [];
  return [...unaided, ...methods.map((method) => ({ method }))];
}

/** Makes one run of progress out of several passes over the trips. */
function overPasses(host: JobHost, passes: number): JobHost {
  let pass = -1;
  const progress: JobHost['progress'] = ({ stage, done, total }) => {
    if (done === 0) pass++;
    host.progress?.({ stage, done: pass * total + done, total: passes * total });
  };
  return { ...host, progress };
}

/**
 * Matches the same trips with every method, and scores them all at the same points: the beacons, or else the
 * reference track, or else good fixes that were hidden from them.
 */
export async function compareJob(
  job: Job | Job[],
  host: JobHost = {},
  options: CompareOptions = {},
): Promise<ComparisonResult> {
  const log = new NoticeLog(host.notify);
  const first: Method = [job].flat().some(({ route, roads }) => route ?? roads) ? 'smooth' : 'raw';
  const { jobs, settings, simulated } = await log.during(() =>
    loadJobs(job, host, log.notify, { settings: { method: first } }),
  );
  const basis = chooseBasis(jobs, options);
  const variants = variantsFor(jobs, options.methods);
  const isFirst = (variant: Partial<Settings>): boolean => variant.method === first && !('heightAiding' in variant);
  const passes =
    1 + variants.filter((variant) => !isFirst(variant)).length + (basis === 'hidden-fixes' ? variants.length : 0);

  const trips = await log.during(() =>
    withPool(overPasses(host, passes), log.notify, async (pool) => {
      const { cases, matches } = await prepareCases(jobs, pool, options, log.notify);
      const wholeCases = cases.map((testCase, index) => ({ ...testCase, trip: matches[index].trip }));
      const tried = cases.map(({ trip }): TripTrials & { tripId: string } => ({
        tripId: trip.id,
        hasGnss: Boolean(trip.gnss),
        trials: [],
      }));
      for (const variant of variants) {
        const whole = isFirst(variant)
          ? matches.map((match, index) => trialOf(match, cases[index].checks))
          : await runTrials(wholeCases, pool, variant);
        const scored = basis === 'hidden-fixes' ? await runTrials(cases, pool, variant) : whole;
        tried.forEach((trip, index) => {
          // Sources and rejections describe the trip as it was, not the outages that were cut into it.
          const trial: Trial = { ...scored[index], tally: whole[index].tally };
          if ('heightAiding' in variant) trip.unaided = trial;
          else trip.trials.push(trial);
          if (!trial.error) return;
          const message = joined([msg`${trial.method} gave no positions.`, errorText(trial.error)]);
          log.notify(notice('warning', `${trial.method}-failed`, message, { tripId: trip.tripId }));
        });
      }
      return tried;
    }),
  );
  return {
    simulated,
    basis,
    trips: trips.map((trip) => ({ tripId: trip.tripId, ...scoreCard([trip]) })),
    overall: scoreCard(trips),
    notices: log.notices,
    settings,
  };
}
