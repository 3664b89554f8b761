import type { Command } from 'commander';
import { INPUT_ROLES, type Job, type JobHost } from '../pipeline/job';
import type { RequestFunction } from '../services/request';
import { flagValue } from './flags/setting-flags';
import { reportNotice, reportProgress } from './terminal';
import { workerThreads } from './threads';

/**
 * The token goes to one ArcGIS site only: the one named in OMMGPS_TOKEN_URL, or else the one being written to, or else
 * the first one read. A public terrain service given beside it must never see it.
 */
async function requestFor(jobs: Job[], targetUrls: string[]): Promise<RequestFunction | undefined> {
  const sources = jobs.flatMap((job) => INPUT_ROLES.map((role) => job[role]));
  const urls = [...targetUrls, ...sources.flatMap((source) => (source?.kind === 'service' ? source.url : []))];
  if (urls.length === 0) return undefined;
  const { createFetchRequest } = await import('../services/fetch-request');
  const { OMMGPS_TOKEN: token, OMMGPS_TOKEN_URL: tokenUrls, OMMGPS_REFERER: referer } = process.env;
  return createFetchRequest({ token, referer, tokenUrls: tokenUrls ? tokenUrls.split(/[\s,]+/) : urls.slice(0, 1) });
}

export async function hostFor(command: Command, jobs: Job[], targetUrls: string[] = []): Promise<JobHost> {
  return {
    request: await requestFor(jobs, targetUrls),
    notify: reportNotice,
    progress: reportProgress,
    workers: workerThreads(flagValue(command, 'threads')),
  };
}
