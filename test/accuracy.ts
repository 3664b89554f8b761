import { padBounds } from '../src/engine/geodesy/bounds';
import { bearingDeg, distanceM } from '../src/engine/geodesy/distance';
import { RAD_PER_DEG } from '../src/engine/geodesy/ellipsoid';
import { matchTrip } from '../src/engine/match';
import { SOURCE } from '../src/engine/positions';
import { quantile } from '../src/engine/quantile';
import { prepareGuide } from '../src/engine/roads/guide';
import { interpolate } from '../src/engine/search-sorted';
import { readLines } from '../src/formats/inputs/read-lines';
import { readOdometer } from '../src/formats/inputs/read-odometer';
import { loadGeoid } from '../src/formats/terrain/geoid';
import { readTerrain } from '../src/formats/inputs/read-terrain';
import { readTrips } from '../src/formats/inputs/read-trips';
import { mean } from './mean';
import { dataFile } from './shared-data';
import { readGnss, simulateTrip } from './simulator/trip';

// Drives with a known truth, and their scoring: shared by the accuracy tests and the accuracy benchmark.
const quiet = () => undefined;

export const guideFrom = async (file, role = 'route') => prepareGuide(await readLines([file], {}, quiet), role);
export const trackFrom = async (file) => (await readTrips([file], {}, quiet)).trips[0].track;

async function loadDrive(fileOf, navigation) {
  const guide = await guideFrom(fileOf('route.geojson'));
  const terrain = await readTerrain([fileOf('terrain.tif')], [padBounds(guide.bounds, 500)], {}, quiet);
  return {
    context: { guide, terrain, geoid: await loadGeoid() },
    gnss: readGnss(fileOf('drive.obs'), ...navigation.map(fileOf)),
    odometer: (await readOdometer([fileOf('odometer.csv')], {}, quiet)).log,
    truth: await trackFrom(fileOf('truth.csv')),
  };
}

export const berlinDrive = () => loadDrive((name) => dataFile(`berlin/${name}`), ['brdc1580.16n', 'brdc1580.16g']);

export async function simulatedDrive(scenario, seed) {
  const { files } = await simulateTrip(scenario, seed);
  return loadDrive((name) => files[name], ['drive.nav']);
}

export async function trimetTrip(bus, tripId) {
  const { trips } = await readTrips([dataFile(`trimet/${bus}.csv`)], {}, quiet);
  return trips.find((trip) => trip.id.includes(tripId)).track;
}

/** The epochs `first` to `end` (exclusive) of a recording. */
export function cutEpochs({ observations, navigation }, first, end = observations.gpsTimeS.length) {
  const cut = { gpsTimeS: observations.gpsTimeS.slice(first, end), first: observations.first.slice(first, end + 1) };
  return { observations: { ...observations, ...cut }, navigation };
}

export const withoutSignalColumn = (gnss, name) => ({
  ...gnss,
  observations: { ...gnss.observations, [name]: gnss.observations[name].map(() => NaN) },
});

/** Hides the last 300 s of every 420 s, counted from `phaseS` before the trip starts. */
export function hideMostFixes(track, phaseS) {
  const hidden = (row) => ((track.timeMs[row] - track.timeMs[0]) / 1000 + phaseS) % 420 >= 120;
  const hide = (value, row) => (hidden(row) ? NaN : value);
  return { hidden, track: { ...track, lonDeg: track.lonDeg.map(hide), latDeg: track.latDeg.map(hide) } };
}

/** Horizontal errors against a truth track, over the rows that have a position and are `wanted`. */
export function score({ positions }, truth, wanted = (row) => row >= 0) {
  const errorsM = [];
  let withinTwoSigma = 0;
  for (let row = 0; row < positions.length; row++) {
    if (!wanted(row) || Number.isNaN(positions.lonDeg[row])) continue;
    const at = (values) => interpolate(truth.timeMs, values, positions.timeMs[row]);
    const miss = [at(truth.lonDeg), at(truth.latDeg), positions.lonDeg[row], positions.latDeg[row]];
    errorsM.push(distanceM(...miss));
    const alongM = errorsM.at(-1) * Math.cos((bearingDeg(...miss) - positions.headingDeg[row]) * RAD_PER_DEG);
    if (Math.abs(alongM) <= 2 * positions.sigmaM[row]) withinTwoSigma++;
  }
  const rowsOf = (source) => positions.source.filter((code) => code === SOURCE[source]).length;
  return {
    meanM: mean(errorsM),
    p95M: quantile(errorsM, 0.95),
    withinTwoSigma: withinTwoSigma / errorsM.length,
    offRoadRows: rowsOf('off_road'),
    unplacedRows: rowsOf('none'),
  };
}

/** Matches a drive with some of its parts replaced, and scores it. */
export function scoreDrive(drive, settings, changes = {}) {
  const { context, gnss, track, odometer, truth } = { ...drive, ...changes };
  return score(matchTrip({ id: 'drive', gnss: track ? undefined : gnss, track, odometer }, context, settings), truth);
}
