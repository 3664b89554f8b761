import { readFileSync } from 'node:fs';
import { distanceM } from '../../src/engine/geodesy/distance';
import { matchTrip } from '../../src/engine/match';
import { prepareGuide, type Guide } from '../../src/engine/roads/guide';
import type { Trip } from '../../src/engine/trip';
import { readLines } from '../../src/formats/inputs/read-lines';
import { readTrips } from '../../src/formats/inputs/read-trips';
import { mean } from '../mean';
import { dataFile, dataPath } from '../shared-data';
import { isBlunder } from './blunder';
import { distanceToLinesM } from './near-lines';

// TriMet's three bus days on its whole layer of routes. There is no truth, so good fixes are hidden and stand for it.
export const PHASES_S = [0, 140, 280];
/** Its fixes are up to 476 m out, and cannot stand for the truth. */
const LOST_RECEIVER = '217909208';
/** The list infers the wrong direction for this one. */
const TOWARDS_PORTLAND = '222736522';
const ON_LINE_M = 15;
const DETOUR_M = 30;
const quiet = () => undefined;

export interface BusTrip {
  name: string;
  trip: Trip;
  /** For each row, the distance from its fix to the trip's line. No matching decides this. */
  offLineM: number[];
}

export async function trimetDays(wanted = (name: string) => name !== '') {
  const files = ['shp', 'dbf', 'prj'].map((extension) => dataFile(`trimet/tm_routes.${extension}`));
  const lines = await readLines(files, {}, quiet);
  const listed = readFileSync(dataPath('trimet/trips.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','))
    .map((cells) => ({
      file: cells[0],
      name: cells[1],
      route: +cells[7],
      direction: cells[1] === TOWARDS_PORTLAND ? 1 : +cells[8],
    }))
    .filter(({ name }) => name !== LOST_RECEIVER && wanted(name));
  const trips: BusTrip[] = [];
  for (const file of new Set(listed.map((each) => each.file))) {
    const day = (await readTrips([dataFile(`trimet/${file}`)], {}, quiet)).trips;
    for (const { name, route, direction } of listed.filter((each) => each.file === file)) {
      const trip = day.find(({ id }) => id.includes(name));
      const parts = lines.features
        .filter(({ properties }) => properties.rte === route && properties.dir === direction)
        .flatMap((each) => each.parts);
      const { lonDeg, latDeg } = trip.track;
      const offLineM = Array.from(lonDeg, (lon, row) => distanceToLinesM(parts, lon, latDeg[row]));
      trips.push({ name, trip, offLineM });
    }
  }
  return { guide: prepareGuide(lines, 'route'), trips };
}

/** Hides the fixes for 300 s of every 420 s, apart from the first 30 s and the last 60 s, and matches the rest. */
export function scoreHidden({ name, trip, offLineM }: BusTrip, guide: Guide, phaseS: number, settings = {}) {
  const { timeMs, lonDeg, latDeg, odometerM } = trip.track;
  const timeS = timeMs.map((ms) => (ms - timeMs[0]) / 1000);
  const isHidden = (row: number) =>
    (timeS[row] + phaseS) % 420 >= 120 && timeS[row] > 30 && timeS[row] < timeS.at(-1) - 60;
  const hide = (value: number, row: number) => (isHidden(row) ? NaN : value);
  const track = { ...trip.track, lonDeg: lonDeg.map(hide), latDeg: latDeg.map(hide) };
  const { positions, routeName } = matchTrip({ ...trip, track }, { guide }, settings);

  const outageOf = (row: number) => Math.floor((timeS[row] + phaseS) / 420);
  const detoured = new Set([...timeS.keys()].filter((row) => isHidden(row) && offLineM[row] > DETOUR_M).map(outageOf));
  const rows = Array.from(timeS, (atS, row) => {
    const fromHere = (lon: number, lat: number) => distanceM(positions.lonDeg[row], positions.latDeg[row], lon, lat);
    const missM = fromHere(lonDeg[row], latDeg[row]);
    const stepM = fromHere(positions.lonDeg[row - 1], positions.latDeg[row - 1]);
    const scored = isHidden(row) && offLineM[row] <= ON_LINE_M;
    return {
      atS,
      missM,
      stepM,
      scored,
      /** The bus left its line in the same outage, which nothing but the odometer could show. */
      nearDetour: detoured.has(outageOf(row)),
      leaps: stepM > 1.2 * (odometerM[row] - odometerM[row - 1]) + 60,
      blunder: scored && isBlunder(missM, positions.sigmaM[row]),
    };
  });
  return { name, phaseS, routeName, positions, rows };
}

export function sumUp(runs: ReturnType<typeof scoreHidden>[], withDetours = true) {
  const rows = runs.flatMap((run) => run.rows);
  const scored = rows.filter((row) => row.scored && (withDetours || !row.nearDetour));
  const missesM = scored.map(({ missM }) => missM).filter(Number.isFinite);
  return {
    leaps: rows.filter((row) => row.leaps).length,
    scored: scored.length,
    unplaced: scored.length - missesM.length,
    blunderShare: scored.filter((row) => row.blunder).length / scored.length,
    meanMissM: mean(missesM),
  };
}
