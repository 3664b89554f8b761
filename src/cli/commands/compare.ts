import { extname } from 'node:path';
import type { Command } from 'commander';
import type { Method } from '../../engine/positions';
import { formatComparison, type ComparisonFormat } from '../../formats/write/comparison-file';
import { compareJob } from '../../pipeline/evaluate/compare';
import { withAimedRemedies } from '../flags/read-flags';
import { scoringFromFlags } from '../flags/scoring-flags';
import { hostFor } from '../host';
import { jobsFromFlags } from '../job-from-flags';
import { checkWritable, writeFiles } from '../output/staged-files';
import { InputReader } from '../read-files';
import { print } from '../terminal';

const FORMATS: Record<string, ComparisonFormat | undefined> = { '.csv': 'csv', '.json': 'json' };

export async function compare(command: Command): Promise<void> {
  const { out, format, method } = command.opts<{ out?: string; format?: ComparisonFormat; method?: Method[] }>();
  const reader = new InputReader();
  const jobs = await jobsFromFlags(command, reader);
  if (out) checkWritable([out], reader);
  const options = { ...scoringFromFlags(command), methods: method };
  const comparison = await withAimedRemedies(jobs, compareJob(jobs, await hostFor(command, jobs), options));
  if (out) {
    const text = formatComparison(comparison, format ?? FORMATS[extname(out).toLowerCase()] ?? 'text');
    await writeFiles([{ path: out, chunks: [text] }]);
  }
  print(formatComparison(comparison, out ? 'text' : (format ?? 'text')));
}
