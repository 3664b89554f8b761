import type { Command } from 'commander';
import { tuningText } from '../../reports/evaluation/tuning';
import { writeSettingsFile } from '../../formats/inputs/settings-file';
import { counted } from '../../engine/counted';
import { tuneJob } from '../../pipeline/evaluate/tune';
import { VERSION } from '../../pipeline/version';
import { withAimedRemedies } from '../flags/read-flags';
import { scoringFromFlags } from '../flags/scoring-flags';
import { hostFor } from '../host';
import { jobsFromFlags } from '../job-from-flags';
import { checkWritable, writeFiles } from '../output/staged-files';
import { InputReader } from '../read-files';
import { print } from '../terminal';

export async function tune(command: Command): Promise<void> {
  const { out, train } = command.opts<{ out: string; train?: string[] }>();
  const reader = new InputReader();
  const jobs = await jobsFromFlags(command, reader);
  checkWritable([out], reader);
  const options = { ...scoringFromFlags(command), train };
  const tuning = await withAimedRemedies(jobs, tuneJob(jobs, await hostFor(command, jobs), options));

  // The given settings go along, since the tuned ones were found under them: the lane offset, for one.
  const settings = { ...jobs[0].settings, method: tuning.settings.method, ...tuning.best };
  const note = `Tuned by OMMGPS ${VERSION} on ${counted(tuning.training.tripIds.length, tuning.simulated ? 'simulated trip' : 'trip')}.`;
  await writeFiles([{ path: out, chunks: [writeSettingsFile(settings, note)] }]);
  print(tuningText(tuning));
  print(`Wrote ${out}. Use it with --settings, or load it in the widget under Advanced.`);
}
