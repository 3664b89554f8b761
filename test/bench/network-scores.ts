import { readFileSync } from 'node:fs';
import { distanceM } from '../../src/engine/geodesy/distance';
import { matchTrip } from '../../src/engine/match';
import { SOURCE, type Positions, type TripResult } from '../../src/engine/positions';
import { prepareGuide, type Guide } from '../../src/engine/roads/guide';
import { interpolate } from '../../src/engine/search-sorted';
import type { Track, Trip } from '../../src/engine/trip';
import { readLines } from '../../src/formats/inputs/read-lines';
import { readOdometer } from '../../src/formats/inputs/read-odometer';
import { readNavigation, readObservations } from '../../src/formats/readers/rinex/read';
import { loadGeoid } from '../../src/formats/terrain/geoid';
import { readTerrain } from '../../src/formats/inputs/read-terrain';
import { readTrips } from '../../src/formats/inputs/read-trips';
import { mean } from '../mean';
import { Calibration } from '../scoring/calibration';
import { distanceToLinesM } from '../scoring/near-lines';
import { dataFile, dataPath } from '../shared-data';
import { mismatchScorer, thinTrack, type RoadCase } from './network-data';

const quiet = () => undefined;
export const linesOf = (...paths: string[]) => readLines(paths.map(dataFile), {}, quiet);
export const tripsOf = async (path: string) => (await readTrips([dataFile(path)], {}, quiet)).trips;

/**
 * Says whether a position is on a road that was driven, in a direction in which it was driven. Roads are compared by
 * their vertices, since a street may be two features. Off the road is right where no driven road is within 30 m.
 */
function truePathTest({ roads, truth, forward }: RoadCase) {
  const partOf = new Map(roads.features.map(({ properties, parts }) => [String(properties.id), parts[0]]));
  const keyOf = (id: string, asDrawn: boolean) => {
    const part = partOf.get(id);
    const vertices = Array.from({ length: part.length / 2 }, (_, i) => `${part[2 * i]} ${part[2 * i + 1]}`);
    return (asDrawn ? vertices : vertices.reverse()).join();
  };
  const driven = new Set(truth.map((id, i) => keyOf(id, forward[i])));
  const parts = truth.map((id) => partOf.get(id));
  return ({ positions, path }: TripResult, row: number) => {
    const pass = path[positions.traversal[row]];
    if (pass) return driven.has(keyOf(pass.roadId, pass.forward));
    return distanceToLinesM(parts, positions.lonDeg[row], positions.latDeg[row]) > 30;
  };
}

/** A function that matches the case at one fix in so many seconds, and scores the path. */
export function caseMatcher(roadCase: RoadCase) {
  const guide = prepareGuide(roadCase.roads, 'roads');
  const score = mismatchScorer(roadCase);
  const isOnTruePath = truePathTest(roadCase);
  return (intervalS: number, phase = 0) => {
    const result = matchTrip({ id: roadCase.name, track: thinTrack(roadCase.track, intervalS, phase) }, { guide });
    const { path, positions } = result;
    const calibration = new Calibration();
    positions.confidence.forEach((confidence, row) => calibration.add(confidence, isOnTruePath(result, row)));
    return { ...score(path.map(({ roadId }) => roadId)), failed: path.length === 0, calibration };
  };
}

/** Valhalla's recorded results on the Kubicka tracks. */
export function valhallaMismatch(names: string[], intervalS: number) {
  const rows = readFileSync(dataPath('kubicka/valhalla.csv'), 'utf8')
    .split('\n')
    .map((line) => line.split(','))
    .filter(([name, interval]) => names.includes(name) && +interval === intervalS);
  return mean(rows.map((row) => +row[4])) / mean(rows.map((row) => +row[3]));
}

/** The distance of each position from where `truth` was at its time. */
function errorsM(positions: Positions, truth: Track, rows: Iterable<number> = positions.timeMs.keys()) {
  return Array.from(rows, (row) => {
    const at = (values) => interpolate(truth.timeMs, values, positions.timeMs[row]);
    return distanceM(positions.lonDeg[row], positions.latDeg[row], at(truth.lonDeg), at(truth.latDeg));
  });
}

export const offRoadCount = ({ positions }: TripResult) =>
  positions.source.filter((each) => each === SOURCE.off_road).length;

/** The Berlin drive with its odometer on the street layer, from `drive.obs` or from a file of fixes. */
export async function berlinOnRoads(source: string, onewayField: string) {
  const guide = prepareGuide(await linesOf('berlin/roads.geojson'), 'roads', { onewayField });
  const [{ track: truth }] = await tripsOf('berlin/truth.csv');
  const { log: odometer } = await readOdometer([dataFile('berlin/odometer.csv')], {}, quiet);
  let result: TripResult;
  if (source === 'drive.obs') {
    const observations = readObservations([dataFile('berlin/drive.obs')], quiet);
    const navigation = readNavigation([dataFile('berlin/brdc1580.16n')], quiet);
    const terrain = await readTerrain([dataFile('berlin/terrain.tif')], [guide.bounds], {}, quiet);
    const trip = { id: 'berlin', gnss: { observations, navigation }, odometer };
    result = matchTrip(trip, { guide, terrain, geoid: await loadGeoid() });
  } else {
    result = matchTrip({ ...(await tripsOf(`berlin/${source}`))[0], odometer }, { guide });
  }
  const { timeMs } = result.positions;
  const scored = [...timeMs.keys()].filter(
    (row) => timeMs[row] >= truth!.timeMs[0] && timeMs[row] <= truth!.timeMs.at(-1)!,
  );
  const sure = scored.filter((row) => result.positions.confidence[row] >= 0.9);
  const meanOfM = (rows: number[]) => mean(errorsM(result.positions, truth!, rows));
  return { result, meanErrorM: meanOfM(scored), sureShare: sure.length / scored.length, sureErrorM: meanOfM(sure) };
}

/** Hides the fixes for 300 s of every 420 s, and returns the mean error at the hidden ones. */
export function hiddenFixErrorM(trip: Trip, guide: Guide) {
  const track = trip.track!;
  const endMs = track.timeMs.at(-1)! - 120_000;
  const isHidden = (row) => (track.timeMs[row] - track.timeMs[0]) % 420_000 >= 120_000 && track.timeMs[row] < endMs;
  const hide = (values) => values.map((value, row) => (isHidden(row) ? NaN : value));
  const blinded = { ...track, lonDeg: hide(track.lonDeg), latDeg: hide(track.latDeg) };
  const { positions } = matchTrip({ ...trip, track: blinded }, { guide });
  return mean(errorsM(positions, track, [...track.timeMs.keys()].filter(isHidden)));
}

/** Bus 3319's trips towards Gresham, and their route both as published and as one line in driving order. */
export async function powellBoulevard() {
  const ids = ['222736435', '222736841', '222737051', '222736250', '222736626'];
  const trips = (await tripsOf('trimet/bc_veh3319_19DEC2022.csv')).filter(({ id }) =>
    ids.some((each) => id.includes(each)),
  );
  const lines = await linesOf('trimet/route-9-0.geojson');
  const line = orderParts(lines.features.flatMap(({ parts }) => parts));
  const oneLine = { name: 'one line', features: [{ parts: [line], properties: {} }] };
  return { trips, inParts: prepareGuide(lines, 'route'), asOneLine: prepareGuide(oneLine, 'route') };
}

/** The longest chain of parts that each start where the one before ends. It owes nothing to the engine's topology. */
function orderParts(parts: Float64Array[]) {
  const follows = (a, b) => distanceM(a.at(-2), a.at(-1), b[0], b[1]) < 1;
  const longest = (chains) => chains.reduce((best, chain) => (chain.length > best.length ? chain : best));
  const grow = (chain) =>
    longest([
      chain,
      ...parts
        .filter((part) => !chain.includes(part) && follows(chain.at(-1), part))
        .map((part) => grow([...chain, part])),
    ]);
  return Float64Array.from(longest(parts.map((part) => grow([part]))).flatMap((part) => [...part]));
}
