import { resolveSettings } from '../../../src/engine/settings/table';
import { loadJob } from '../../../src/pipeline/load/load-job';
import { read, textFile } from '../tracks/reading';
import { fleetFixes, motionOf, trueMotion } from './drive';

export const ONE = fleetFixes();
export const THREE = fleetFixes({ vehicles: 3 });
export const vehicle = (fix) => fix.vehicle;
const guessesIn = (notices) => notices.filter(({ level }) => level !== 'info').map(({ code }) => code);

/** The drive is read exactly, and with no more said than `told`. */
export async function expectDrive(input, fixes = ONE, options = {}, told = []) {
  const result = await read(input, options);
  expect(motionOf(result.trips)).toEqual(trueMotion(fixes));
  expect(guessesIn(result.notices)).toEqual(told);
  return result;
}

export const source = (...files) => ({
  kind: 'files' as const,
  files: files.map((file) => (file.name ? file : textFile(file))),
});
export const ROUTE = source(
  textFile('{"type":"LineString","coordinates":[[-3.71,40.41],[-3.69,40.42]]}', 'route.json'),
);

export async function load(job) {
  const notices = [];
  const { trips } = await loadJob({ route: ROUTE, ...job }, resolveSettings({}), {}, (notice) => notices.push(notice));
  return { trips, told: guessesIn(notices) };
}
