import { join } from 'node:path';
import type { Command } from 'commander';
import { counted } from '../../engine/counted';
import { OmmgpsError } from '../../engine/errors';
import { countOf, msg } from '../../engine/message';
import { writeTides } from '../../formats/write/tides';
import { streamJob } from '../../pipeline/stream-job';
import { TIDES_TABLES } from '../../reports/service/tides';
import { withAimedRemedies } from '../flags/read-flags';
import { flagValue } from '../flags/setting-flags';
import { hostFor } from '../host';
import { jobsFromFlags } from '../job-from-flags';
import { openOutputs } from '../output/layer-outputs';
import { checkWritable, writeFiles } from '../output/staged-files';
import { summaryText } from '../output/summary-text';
import { byFile, targetsFromFlags, targetUrlsOf } from '../output/targets';
import { InputReader } from '../read-files';
import { print, reportProgress } from '../terminal';
import { tuneCompiler } from '../tune-v8';

/** A save to a service holds whole layers in memory. */
const MOST_SAVED_ROWS = 3_000_000;

function checkSavable(rows: number): void {
  if (rows <= MOST_SAVED_ROWS) return;
  throw new OmmgpsError(
    'too-large',
    msg`The track has ${countOf(rows, 'row')}, and one run can save ${countOf(MOST_SAVED_ROWS, 'row')} to a service.`,
    msg`Write files instead, or save a few days at a time.`,
  );
}

export async function match(command: Command): Promise<void> {
  const reader = new InputReader();
  const jobs = await jobsFromFlags(command, reader);
  const targets = targetsFromFlags(command, jobs);
  const tidesPath = (name: string): string => join(targets.tidesFolder ?? '', `${name}.csv`);
  const paths = byFile(targets).map(([{ path }]) => path);
  checkWritable([...paths, ...(targets.tidesFolder ? TIDES_TABLES.map(tidesPath) : [])], reader);
  for (const [{ path, format }] of byFile(targets))
    if (format === 'gpkg') (await import('../output/geopackage-target')).checkReplaceable(path);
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
    if (save && progress.stage === 'matching') checkSavable(progress.rows?.total ?? 0);
    reportProgress(progress);
  };
  const isLarge = jobs.some(({ track }) => track?.kind === 'stream');
  const outputs = await openOutputs(targets, isLarge);
  tuneCompiler(host.request ? Infinity : reader.byteCount);
  try {
    const asked = jobs.map((job) => ({ ...job, layers: targets.layerIds, tides: Boolean(targets.tidesFolder) }));
    const outcome = await withAimedRemedies(jobs, streamJob(asked, outputs.add, host));
    const { layers, files } = await outputs.finish();
    for (const table of outcome.tides ?? [])
      files.push({ path: tidesPath(table.name), rowCount: table.rows.length, chunks: writeTides(table) });
    await writeFiles(files);
    print(summaryText(outcome));
    for (const { path, rowCount, layerCount = 1 } of files)
      print(`Wrote ${path}: ${counted(rowCount, 'row')}${layerCount > 1 ? ` in ${layerCount} layers` : ''}.`);
    await save?.({ ...outcome, layers });
  } finally {
    outputs.close();
  }
}
