import { readRows } from '../../formats/inputs/read-rows';
import { inspectJob, type Inspection } from '../../pipeline/load/inspect';
import { tableHeadOf } from '../../pipeline/load/large/sort-by-start';
import type { Job, JobHost } from '../../pipeline/job';
import { reportZone, type ZoneClues } from '../../pipeline/timetable/report-zone';

export interface PanelInspection extends Inspection {
  /** Where the trips are. On its clocks, a wrong guess at the file's own zone shows. */
  zone: string;
}

/** An inspection in which a table that could not be read still lists its columns, so that it can be corrected. */
export async function inspectWithColumns(job: Job, host: JobHost): Promise<PanelInspection> {
  const inspection = await inspectJob(job, host);
  for (const input of inspection.inputs) {
    const source = job[input.role];
    if (!source || !('files' in source) || input.fields || input.recognised.length > 0) continue;
    if (!['track', 'odometer', 'beacons', 'reference', 'stops'].includes(input.role)) continue;
    const named = source.files.find(({ name }) => name === input.error?.file) ?? source.files[0];
    const file = 'bytes' in named ? named : await tableHeadOf(named);
    const table = file && (await readRows(file, job.read?.[input.role] ?? {}, () => undefined).catch(() => undefined));
    input.fields = table?.names;
  }
  const { bounds } = inspection;
  const place: ZoneClues['place'] = bounds && [
    (bounds.westDeg + bounds.eastDeg) / 2,
    (bounds.southDeg + bounds.northDeg) / 2,
  ];
  const { name: zone } = await reportZone('', { names: [job.read?.track?.timeZone], place });
  return { ...inspection, zone };
}
