import type { Command } from 'commander';
import { writeLayer } from '../../formats/write/write-layer';
import { counted } from '../../engine/counted';
import { runJob } from '../../pipeline/run-job';
import { withAimedRemedies } from '../flags/read-flags';
import { flagValue } from '../flags/setting-flags';
import { hostFor } from '../host';
import { jobsFromFlags } from '../job-from-flags';
import { checkWritable, writeFiles } from '../output/staged-files';
import { summaryText } from '../output/summary-text';
import { targetsFromFlags, targetUrlsOf } from '../output/targets';
import { InputReader } from '../read-files';
import { print, reportProgress } from '../terminal';

export async function match(command: Command): Promise<void> {
  const reader = new InputReader();
  const jobs = await jobsFromFlags(command, reader);
  const targets = targetsFromFlags(command, jobs);
  checkWritable(
    targets.files.map(({ path }) => path),
    reader,
  );
  const host = await hostFor(command, jobs, targetUrlsOf(targets));
  const skipUnfitColumns = flagValue<boolean>(command, 'skip-unfit-columns');
  const save =
    host.request && targetUrlsOf(targets).length > 0
      ? await (
          await import('../output/service-saver')
        ).prepareSaver(targets, { request: host.request, skipUnfitColumns })
      : undefined;

  host.progress = (progress) => {
    if (progress.stage === 'matching') reader.release();
    reportProgress(progress);
  };
  const result = await withAimedRemedies(
    jobs,
    runJob(
      jobs.map((job) => ({ ...job, layers: targets.layerIds })),
      host,
    ),
  );
  const files = targets.files.flatMap(({ layerId, path, format }) => {
    const layer = result.layers[layerId];
    return layer ? { path, layer, chunks: writeLayer(layer, format) } : [];
  });
  writeFiles(files);
  print(summaryText(result));
  for (const { path, layer } of files) print(`Wrote ${path}: ${counted(layer.rowCount, 'row')}.`);
  await save?.(result);
}
