import { distanceM } from '../../src/engine/geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../src/engine/geodesy/ellipsoid';
import { quantile } from '../../src/engine/quantile';
import { mean } from '../mean';
import { csvRows, readGnss, simulateTrip, solve, textOf } from './trip';

const SHORT = { routeLengthM: 2500 };
const featuresOf = (file) => JSON.parse(textOf(file)).features;
const lineOf = (file) => featuresOf(file)[0].geometry.coordinates;
const gnssOf = ({ files }) => readGnss(files['drive.obs'], files['drive.nav']);
const stepsM = ({ lonDeg, latDeg }) =>
  lonDeg.slice(1).map((lon, i) => distanceM(lonDeg[i], latDeg[i], lon, latDeg[i + 1]));
const sum = (values) => mean(values) * values.length;

/** The distance of a point from the nearest of some lines, positive to the left. */
function leftOfM(lines, lonDeg, latDeg) {
  const [kx, ky] = [metresPerDegreeLon(latDeg), metresPerDegreeLat(latDeg)];
  let nearestM = Infinity;
  for (const line of lines) {
    for (let i = 1; i < line.length; i++) {
      const [x, y] = [(lonDeg - line[i - 1][0]) * kx, (latDeg - line[i - 1][1]) * ky];
      const [dx, dy] = [(line[i][0] - line[i - 1][0]) * kx, (line[i][1] - line[i - 1][1]) * ky];
      const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy)));
      const awayM = Math.hypot(x - share * dx, y - share * dy);
      if (awayM < Math.abs(nearestM)) nearestM = awayM * Math.sign(dx * y - dy * x);
    }
  }
  return nearestM;
}

function offsetsM({ truth }, lines, every = 5) {
  return [...truth.lonDeg.keys()]
    .filter((i) => i % every === 0)
    .map((i) => leftOfM(lines, truth.lonDeg[i], truth.latDeg[i]));
}

describe('the default trip', () => {
  let trip;
  beforeAll(async () => (trip = await simulateTrip()));

  it('lasts about an hour in central London, with halts, at speeds that a bus can reach', () => {
    const steps = stepsM(trip.truth);
    expect(steps.length).toBeGreaterThan(3600);
    expect(steps.length).toBeLessThan(4800);
    expect(Math.abs(distanceM(mean(trip.truth.lonDeg), mean(trip.truth.latDeg), -0.128, 51.508))).toBeLessThan(2500);
    expect(steps.filter((stepM, i) => stepM === 0 && steps[i - 1] > 0).length).toBeGreaterThan(40);
    expect(Math.max(...steps)).toBeLessThan(10.01);
    expect(Math.max(...steps.slice(1).map((stepM, i) => Math.abs(stepM - steps[i])))).toBeLessThan(1.5);
  });

  it('keeps 5 m to the left, except where it cuts a corner', () => {
    const offsets = offsetsM(trip, [lineOf(trip.files['route.geojson'])], 2);
    expect(quantile(offsets, 0.5)).toBeCloseTo(5, 0);
    expect(Math.min(...offsets)).toBeLessThan(3);
    expect(Math.max(...offsets)).toBeLessThan(9);
  });

  it('detects 13 beacons as it passes them', () => {
    const beacons = csvRows(trip.files['beacons.csv']);
    expect(beacons).toHaveLength(13);
    for (const [, time, lon, lat] of beacons) {
      expect(trip.truth.errorM({ timeMs: Date.parse(time), lonDeg: Number(lon), latDeg: Number(lat) })).toBeLessThan(
        1.5,
      );
    }
  });

  it('counts whole ticks, with a scale that is a little wrong and drifts', () => {
    const readingsM = csvRows(trip.files['odometer.csv']).map((row) => Number(row[1]));
    expect(readingsM.every((valueM) => Math.abs(valueM / 0.2 - Math.round(valueM / 0.2)) < 1e-6)).toBe(true);
    const steps = stepsM(trip.truth);
    const scales = [0, 1, 2, 3, 4, 5].map(
      (i) => (readingsM[600 * i + 600] - readingsM[600 * i]) / sum(steps.slice(600 * i, 600 * i + 600)),
    );
    expect(Math.abs(mean(scales) - 1)).toBeLessThan(0.03);
    expect(Math.max(...scales) - Math.min(...scales)).toBeGreaterThan(0.003);
  });

  it('has stretches with three satellites and with none, and errors that persist', () => {
    const gnss = gnssOf(trip);
    const { gpsTimeS, first } = gnss.observations;
    expect(Math.max(...gpsTimeS.slice(1).map((timeS, i) => timeS - gpsTimeS[i]))).toBeGreaterThan(30);
    expect(gpsTimeS.filter((_, i) => first[i + 1] - first[i] === 3).length).toBeGreaterThan(50);

    const northM = solve(gnss).found.map((fix) => (fix.latDeg - trip.truth.at(fix.timeMs).latDeg) * 111_000);
    const changesM = northM.slice(1).map((errorM, i) => Math.abs(errorM - northM[i]));
    // Independent errors would change by more than their own size.
    expect(quantile(changesM, 0.5)).toBeLessThan(0.3 * quantile(northM.map(Math.abs), 0.5));
  });

  it('has a street network with ids, in which the route lies', () => {
    const roads = featuresOf(trip.files['roads.geojson']);
    expect(new Set(roads.map(({ properties }) => properties.id)).size).toBe(roads.length);
    expect(roads.length).toBeGreaterThan(1000);
    const vertices = new Set(roads.flatMap(({ geometry }) => geometry.coordinates.map(String)));
    expect(lineOf(trip.files['route.geojson']).filter((vertex) => !vertices.has(String(vertex)))).toEqual([]);
  });

  it('says that it is simulated in every file but the two plain tables', () => {
    const unlabelled = Object.keys(trip.files).filter(
      (name) => !/Simulated by OMMGPS|SIM-B/.test(textOf(trip.files[name]).slice(0, 4000)),
    );
    expect(unlabelled).toEqual(['odometer.csv', 'truth.csv']);
  });
});

describe('scenarios', () => {
  let plain;
  beforeAll(async () => (plain = await simulateTrip({ town: SHORT })));

  it('gives the same bytes for a seed, and another trip through the same town for another', async () => {
    const sameAs = ({ files }) =>
      Object.keys(files).filter((name) => Buffer.compare(files[name].bytes, plain.files[name].bytes) === 0);
    expect(sameAs(await simulateTrip({ town: SHORT }))).toHaveLength(9);
    expect(sameAs(await simulateTrip({ town: SHORT }, 2))).toEqual([
      'drive.nav',
      'route.geojson',
      'roads.geojson',
      'terrain.tif',
      'stops.geojson',
    ]);
  });

  it('drives on the right', async () => {
    const trip = await simulateTrip({ laneOffsetM: -3, town: SHORT });
    expect(quantile(offsetsM(trip, [lineOf(trip.files['route.geojson'])]), 0.5)).toBeCloseTo(-3, 0);
  });

  it.each([1, 2, 3])('leaves the route for other streets, and rejoins it, in town %i', async (seed) => {
    const trip = await simulateTrip({
      town: { routeLengthM: 3000, seed },
      bus: { detour: true },
      receiver: { intervalS: 30 },
    });
    const fromRouteM = offsetsM(trip, [lineOf(trip.files['route.geojson'])]).map(Math.abs);
    const roads = featuresOf(trip.files['roads.geojson']).map(({ geometry }) => geometry.coordinates);
    expect(Math.max(...fromRouteM)).toBeGreaterThan(100);
    expect(Math.max(fromRouteM[0], fromRouteM.at(-1))).toBeLessThan(7);
    expect(Math.max(...offsetsM(trip, roads, 20).map(Math.abs))).toBeLessThan(9);
  });

  it('shifts the reported strength alone, or reports none', async () => {
    const usual = gnssOf(plain).observations;
    const shifted = gnssOf(await simulateTrip({ town: SHORT, receiver: { strengthOffsetDb: -10 } })).observations;
    expect(shifted.pseudorangeM).toEqual(usual.pseudorangeM);
    expect(shifted.strengthDbHz).toEqual(usual.strengthDbHz.map((value) => value - 10));
    const silent = gnssOf(await simulateTrip({ town: SHORT, receiver: { reportsStrength: false } })).observations;
    expect(silent.strengthDbHz.every(Number.isNaN)).toBe(true);
  });

  it('offsets the odometer’s clock', async () => {
    const { files } = await simulateTrip({ town: SHORT, odometer: { clockOffsetS: 2.5 } });
    const [late, usual] = [files, plain.files].map((each) => csvRows(each['odometer.csv'])[100]);
    expect(Date.parse(late[0]) - Date.parse(usual[0])).toBe(2500);
    expect(late[1]).toBe(usual[1]);
  });

  it.each([0.2, 120])('records every %f s', async (intervalS) => {
    const trip = await simulateTrip({
      town: { routeLengthM: intervalS < 1 ? 500 : 2500, underpasses: 0 },
      receiver: { intervalS },
    });
    const { gpsTimeS } = gnssOf(trip).observations;
    expect(gpsTimeS[2] - gpsTimeS[1]).toBeCloseTo(intervalS, 4);
  });
});

describe('the user’s own route', () => {
  // East, a repeated vertex, north, and back the same way.
  const line = [
    [174.76, -36.85],
    [174.77, -36.85],
    [174.77, -36.85],
    [174.77, -36.845],
    [174.77, -36.848],
  ];
  const route = Float64Array.from(line.flat());

  it('is driven from end to end, U-turn included, and GPS follows it', async () => {
    const trip = await simulateTrip(
      { laneOffsetM: 2, town: { buildingHeightM: 0, threeSatelliteStretches: 0 } },
      1,
      route,
    );
    expect(sum(stepsM(trip.truth))).toBeCloseTo(892 + 555 + 333, -1.6);
    expect(Math.max(...offsetsM(trip, [line], 1).map(Math.abs))).toBeLessThan(6);
    expect(lineOf(trip.files['route.geojson']).at(-1)).toEqual(line.at(-1));
    expect(quantile(solve(gnssOf(trip)).found.map(trip.truth.errorM), 0.95)).toBeLessThan(3);
  });

  it('can have a detour', async () => {
    const trip = await simulateTrip({ bus: { detour: true }, receiver: { intervalS: 30 } }, 1, route);
    expect(Math.max(...offsetsM(trip, [line]).map(Math.abs))).toBeGreaterThan(150);
  });

  it('is refused when it is no line on the Earth, or was not passed', async () => {
    await expect(simulateTrip({}, 1, Float64Array.of(530000, 180000, 531000, 180000))).rejects.toThrow(
      /not a longitude/,
    );
    await expect(simulateTrip({}, 1, Float64Array.of(1, 50))).rejects.toThrow(/0 m long/);
    await expect(simulateTrip({ route: 'mine.geojson' })).rejects.toThrow(/mine.geojson/);
  });
});
