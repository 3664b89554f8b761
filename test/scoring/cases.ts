import { readdirSync, readFileSync } from 'node:fs';
import { distanceM } from '../../src/engine/geodesy/distance';
import { matchTrip } from '../../src/engine/match';
import { SOURCE, type TripResult } from '../../src/engine/positions';
import { prepareGuide } from '../../src/engine/roads/guide';
import { readLines } from '../../src/formats/inputs/read-lines';
import { readTrips } from '../../src/formats/inputs/read-trips';
import { dataFile, dataPath } from '../shared-data';

// The small matching cases, each with its command line and its right answer in expect.json.
const quiet = () => undefined;

export const caseNames = () => readdirSync(dataPath('cases/matching')).sort();

function optionsOf(flags: string[]) {
  const given = new Map<string, string>();
  for (let i = 0; i < flags.length; i += 2) given.set(flags[i].slice(2), flags[i + 1]);
  const unknown = [...given.keys()].find((flag) => !['track', 'route', 'roads', 'column', 'level'].includes(flag));
  if (unknown) throw new Error(`The scorer does not know --${unknown}.`);
  return {
    track: given.get('track'),
    role: given.has('route') ? ('route' as const) : ('roads' as const),
    lines: given.get('route') ?? given.get('roads'),
    read: given.has('column') ? { columns: Object.fromEntries([given.get('column').split('=')]) } : {},
    settings: given.has('level') ? { levelField: given.get('level') } : {},
  };
}

/** Each row's distance from the truth: NaN where the truth is blank, and Infinity where the row has no position. */
function errorsOf({ positions }: TripResult, truthText: string) {
  const rows = truthText.trim().split('\n').slice(1);
  return Array.from(positions.trackRow, (trackRow, row) => {
    const [, lon, lat] = rows[trackRow].trim().split(',');
    if (!lon) return NaN;
    const errorM = distanceM(+lon, +lat, positions.lonDeg[row], positions.latDeg[row]);
    return Number.isNaN(errorM) ? Infinity : errorM;
  });
}

/** Matches one case. `faults` is empty when it comes out right. */
export async function scoreCase(name: string, method = 'smooth') {
  const pathOf = (file: string) => `cases/matching/${name}/${file}`;
  const textOf = (file: string) => readFileSync(dataPath(pathOf(file)), 'utf8');
  const { flags, expect } = JSON.parse(textOf('expect.json'));
  const { track, role, lines, read, settings } = optionsOf(flags);
  const guide = prepareGuide(await readLines([dataFile(pathOf(lines))], {}, quiet), role, settings);
  const { trips } = await readTrips([dataFile(pathOf(track))], read, quiet);
  const result = matchTrip(trips[0], { guide }, { ...settings, method });

  const errorsM = errorsOf(result, textOf('truth.csv'));
  const worstM = Math.max(...errorsM.filter((errorM) => !Number.isNaN(errorM)));
  const offRoadRows = result.positions.source.filter((code) => code === SOURCE.off_road).length;
  const roads = result.path
    .filter(({ startRouteM, endRouteM }) => Math.abs(endRouteM - startRouteM) >= (expect.ignore_under_m ?? 0))
    .map(({ roadId, forward }) => `${roadId}:${forward ? 'forward' : 'backward'}`);

  const faults: string[] = [];
  if (trips.length > 1) faults.push(`read as ${trips.length} trips`);
  if (worstM > expect.max_error_m)
    faults.push(`row ${errorsM.indexOf(worstM)} is ${worstM.toFixed(0)} m out, over ${expect.max_error_m}`);
  if (offRoadRows > expect.max_off_road_rows) faults.push(`${offRoadRows} rows off the road`);
  if (expect.roads && roads.join() !== expect.roads.join())
    faults.push(`path ${roads.join(' ')}, not ${expect.roads.join(' ')}`);
  return { faults, worstM, errorsM, result };
}
