import type { Bounds } from '../../engine/geodesy/bounds';
import type { Layer, LayerId, LayerSpec } from '../../reports/layer';
import type { Terrain } from '../../engine/terrain/terrain';
import type { FileFormat } from '../../formats/write/write-layer';
import type { ComparisonResult } from '../../pipeline/evaluate/compare';
import { INPUT_ROLES, type Job, type JobHost, type Progress } from '../../pipeline/job';
import type { Outcome, Workers } from '../../pipeline/workers';
import type { ServiceOptions } from '../../services/connection';
import type { ResultService } from '../../services/create-service';
import type { RequestFunction } from '../../services/request';
import type { StoredLayer } from '../../pipeline/spill/stored-layer';
import type { PanelInspection } from './inspect';
import { checkComparable } from './limits';
import type { PanelResult } from './match';
import { readOrder, toFile, type Order, type RoledFile } from './order';
import { settle, unwrap } from './outcome';
import type { SaveAccount, SaveRequest } from './save-result';

/** What only the main thread can do. From a worker, each call is a message. */
export interface Page {
  request: RequestFunction;
  terrain(area: Bounds[]): Promise<Outcome<Terrain>>;
  progress(progress: Progress): void;
  /** Resolves when the analyst stops a save, which must then say how far it got. */
  whenStopped(): Promise<void>;
}

interface TaskHost {
  page: Page;
  workers?: Workers;
  signal?: AbortSignal;
}

const PROGRESS_EVERY_MS = 100;

function throttled(page: Page): (progress: Progress) => void {
  let last = { stage: '', timeMs: 0 };
  return (progress) => {
    if (progress.stage === last.stage && Date.now() - last.timeMs < PROGRESS_EVERY_MS) return;
    last = { stage: progress.stage, timeMs: Date.now() };
    page.progress(progress);
  };
}

function jobHost({ page, workers, signal }: TaskHost): JobHost {
  return {
    request: (call) => page.request(call),
    terrain: async (area) => unwrap(await page.terrain(area)),
    progress: throttled(page),
    workers,
    signal,
  };
}

function saveOptions({ page }: TaskHost): ServiceOptions {
  const stop = new AbortController();
  void page.whenStopped().then(() => stop.abort());
  const progress = throttled(page);
  return {
    request: (call) => page.request(call),
    progress: (done, total) => progress({ stage: 'saving', done, total }),
    signal: stop.signal,
  };
}

/** Everything heavy that the panel does. Each task loads its own code. */
const TASKS = {
  async sort(files: File[]): Promise<RoledFile[]> {
    return (await import('./sort')).sortWithReasons(files);
  },

  async sample(name: SampleName): Promise<{ files: RoledFile[]; job: Job }> {
    const { fleetSampleJob, sampleJob } = await import('../../pipeline/sample');
    const job = await (name === 'fleet' ? fleetSampleJob() : sampleJob());
    const files = INPUT_ROLES.flatMap((role) => {
      const source = job[role];
      return source?.kind === 'files' ? source.files.map((file) => ({ file: toFile(file), role })) : [];
    });
    return { files, job: { name: job.name, settings: job.settings } };
  },

  async inspect(order: Order, host: TaskHost): Promise<PanelInspection> {
    const { inspectWithColumns } = await import('./inspect');
    return inspectWithColumns(await readOrder(order), jobHost(host));
  },

  async match(order: Order, host: TaskHost): Promise<PanelResult> {
    const { matchJob } = await import('./match');
    return matchJob(await readOrder(order), jobHost(host));
  },

  async compare(order: Order, host: TaskHost): Promise<ComparisonResult> {
    const { compareJob } = await import('../../pipeline/evaluate/compare');
    const job = await readOrder(order);
    checkComparable(job);
    return compareJob(job, jobHost(host));
  },

  async write(input: { layers: (Layer | StoredLayer)[]; format: FileFormat; name: string }): Promise<File> {
    const { writeFile } = await import('./write-file');
    return writeFile(input.layers, input.format, input.name);
  },

  async createService(
    input: {
      portalUrl: string;
      name: string;
      specs: LayerSpec[];
      renderers: Partial<Record<LayerId, object>>;
      bounds?: Bounds;
    },
    host: TaskHost,
  ): Promise<ResultService> {
    const { createResultService } = await import('../../services/create-service');
    return createResultService(input.portalUrl, input.name, input.specs, {
      ...saveOptions(host),
      renderers: input.renderers,
      bounds: input.bounds,
    });
  },

  async save(request: SaveRequest, host: TaskHost): Promise<SaveAccount> {
    const { saveResult } = await import('./save-result');
    return saveResult(request, saveOptions(host));
  },
};

export type SampleName = 'trip' | 'fleet';
export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = { [Each in TaskName]: Awaited<ReturnType<(typeof TASKS)[Each]>> }[Name];

export function perform<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  host: TaskHost,
): Promise<Outcome<TaskOutput<Name>>> {
  const task = TASKS[name] as (input: TaskInput<Name>, host: TaskHost) => Promise<TaskOutput<Name>>;
  return settle(() => task(input, host));
}
