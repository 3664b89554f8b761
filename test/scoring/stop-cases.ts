import { readdirSync, readFileSync, statSync } from 'node:fs';
import { distanceM } from '../../src/engine/geodesy/distance';
import type { Job } from '../../src/pipeline/job';
import { runJob } from '../../src/pipeline/run-job';
import { rowsOf } from '../reports/drives';
import { dataFile, dataPath } from '../shared-data';

// The small cases of stop times, each with its command line and its right answer in expect.json.

export const stopCaseNames = () => readdirSync(dataPath('cases/stops')).sort();

function jobOf(folder: string, flags: string[]): Job {
  const job: Job = {};
  for (let i = 0; i < flags.length; i += 2) {
    const [flag, path] = [flags[i].slice(2), `${folder}/${flags[i + 1]}`];
    if (flag === 'time-zone') job.read = { track: { timeZone: flags[i + 1] } };
    else {
      const isFolder = statSync(dataPath(path)).isDirectory();
      const paths = isFolder ? readdirSync(dataPath(path)).map((name) => `${path}/${name}`) : [path];
      job[flag] = { kind: 'files', files: paths.map(dataFile) };
    }
  }
  return job;
}

/** Runs one case. `faults` is empty when it comes out right. Two rows in succession at one stop are one call. */
export async function scoreStopCase(name: string) {
  const folder = `cases/stops/${name}`;
  const textOf = (file: string) => readFileSync(dataPath(`${folder}/${file}`), 'utf8');
  const { flags, expect } = JSON.parse(textOf('expect.json'));
  const result = await runJob(jobOf(folder, flags));
  const calls = [];
  for (const row of rowsOf(result.layers.stop_times)) {
    if (calls.at(-1)?.stop_id === row.stop_id) calls.at(-1).departure_utc = row.departure_utc;
    else calls.push(row);
  }

  const faults: string[] = [];
  const ids = calls.map((call) => call.stop_id).join(' ');
  if (ids !== expect.calls.join(' ')) faults.push(`calls ${ids}, not ${expect.calls.join(' ')}`);
  let worstS = 0;
  for (const time of faults.length === 0 ? expect.times : []) {
    for (const end of ['arrival', 'departure'].filter((each) => time[each])) {
      const errorS = (calls[time.call][`${end}_utc`] - Date.parse(time[end])) / 1000;
      worstS = Math.max(worstS, Math.abs(errorS));
      if (!(Math.abs(errorS) <= expect.within_s)) faults.push(`${end} of call ${time.call} is ${errorS} s out`);
    }
  }
  const truth = textOf('truth.csv').trim().split('\n').slice(1);
  const errorsM = rowsOf(result.layers.positions).flatMap(({ lon, lat }, row) => {
    const [, trueLon, trueLat] = truth[row].trim().split(',');
    return trueLon ? distanceM(+trueLon, +trueLat, lon, lat) || (Number.isNaN(lon) ? Infinity : 0) : [];
  });
  const worstM = Math.max(...errorsM);
  if (worstM > expect.max_error_m) faults.push(`a position is ${worstM.toFixed(0)} m out, over ${expect.max_error_m}`);
  return { faults, worstS, worstM, result };
}
