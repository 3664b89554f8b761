import { padBounds, boundsOf } from '../../../src/engine/geodesy/bounds';
import { toEcef } from '../../../src/engine/geodesy/ellipsoid';
import { antennaHeightM } from '../../../src/engine/gnss/antenna-height';
import { REASON } from '../../../src/engine/positions';
import { quantile } from '../../../src/engine/quantile';
import { resolveSettings } from '../../../src/engine/settings/table';
import { lonLatGrid } from '../../../src/engine/terrain/terrain';
import { loadGeoid } from '../../../src/formats/terrain/geoid';
import { readTerrain } from '../../../src/formats/inputs/read-terrain';
import { mean } from '../../mean';
import { onlySatellites, OPEN_SKY, readGnss, simulateTrip, solve, withRanges } from '../../simulator/trip';

let truth, gnss, ground, area, epochs, high;
const terrainNotices = [];

/** Level ground at one height, with a hole wherever `isHole` says. */
function levelGround(heightM, isHole = () => false) {
  const cells = new Float32Array(100 * 100).map((_, cell) => (isHole(Math.floor(cell / 100)) ? NaN : heightM));
  return { ...ground, terrain: { grids: [lonLatGrid(area, 100, 100, cells)] } };
}

beforeAll(async () => {
  const trip = await simulateTrip({ town: { ...OPEN_SKY, routeLengthM: 1000, terrainErrorM: 0 } });
  truth = trip.truth;
  gnss = readGnss(trip.files['drive.obs'], trip.files['drive.nav']);
  area = padBounds(boundsOf(truth.lonDeg, truth.latDeg), 500);
  const terrain = await readTerrain([trip.files['terrain.tif']], [area], {}, (notice) => terrainNotices.push(notice));
  ground = { geoid: await loadGeoid(), terrain };
  epochs = truth.timeMs.length;
  const { ranges } = solve(gnss, {}, { elevationMaskDeg: 22 });
  high = [...ranges.satellite.subarray(0, ranges.first[1])];
});

describe('solveGnss on a simulated drive under an open sky', () => {
  it('finds the position, and the height above sea level', () => {
    const { found, notices } = solve(gnss, { geoid: ground.geoid });
    expect(found).toHaveLength(epochs);
    expect(mean(found.map(truth.errorM))).toBeLessThan(1.5);
    const seaLevel = resolveSettings({ terrainDatum: 'ellipsoid' });
    expect(
      Math.abs(mean(found.map((fix) => fix.heightM - antennaHeightM(ground, seaLevel, fix.lonDeg, fix.latDeg)))),
    ).toBeLessThan(2.5);
    expect(notices).toEqual([]);
  });

  it('gives ranges and range rates that fit the true motion, but for one clock', () => {
    const { fixes, ranges } = solve(gnss, ground);
    const antennaAt = (timeMs) => {
      const { lonDeg, latDeg } = truth.at(timeMs);
      return toEcef(lonDeg, latDeg, antennaHeightM(ground, resolveSettings(), lonDeg, latDeg));
    };
    const spreads = { rangeM: [], rateMps: [] };
    for (let epoch = 1; epoch < epochs - 1; epoch++) {
      const rows = Array.from(
        { length: ranges.first[epoch + 1] - ranges.first[epoch] },
        (_, i) => ranges.first[epoch] + i,
      );
      const distanceM = (row, laterMs) => {
        const { xM, yM, zM } = antennaAt(fixes.timeMs[epoch] + laterMs);
        return Math.hypot(ranges.satelliteXM[row] - xM, ranges.satelliteYM[row] - yM, ranges.satelliteZM[row] - zM);
      };
      const spread = (values) => Math.max(...values) - Math.min(...values);
      spreads.rangeM.push(spread(rows.map((row) => ranges.rangeM[row] - distanceM(row, 0))));
      spreads.rateMps.push(
        spread(rows.map((row) => ranges.rangeRateMps[row] - (distanceM(row, 1000) - distanceM(row, -1000)) / 2)),
      );
    }
    expect(quantile(spreads.rangeM, 0.9)).toBeLessThan(3.5);
    expect(quantile(spreads.rateMps, 0.9)).toBeLessThan(0.3);
  });

  it('never looks ahead', () => {
    const early = solve(gnss, ground, {}, { epochs: [...Array(100).keys()] }).found;
    expect(early).toEqual(solve(gnss, ground).found.slice(0, 100));
  });
});

describe('height aiding', () => {
  it('needs no guess about the simulated terrain', () => expect(terrainNotices).toEqual([]));

  it('gives fixes from three satellites, with no hint of where to start', () => {
    const { found } = solve(onlySatellites(gnss, high.slice(0, 3)), ground);
    expect(found).toHaveLength(epochs);
    expect(mean(found.map(truth.errorM))).toBeLessThan(8);
  });

  it.each([
    ['there is no terrain', () => [{}, {}]],
    ['it is turned off', () => [ground, { heightAiding: false }]],
  ])('gives none, but keeps the ranges, when %s', (_, inputs) => {
    const { fixes, ranges } = solve(onlySatellites(gnss, high.slice(0, 3)), ...inputs());
    expect(new Set(fixes.reason)).toEqual(new Set([REASON.too_few_satellites]));
    expect(ranges.rangeM).toHaveLength(3 * epochs);
  });

  it('keeps the ranges of two satellites once it knows roughly where it is', () => {
    const { found, ranges } = solve(onlySatellites(gnss, high.slice(0, 2)), ground, {}, { near: truth.at(0) });
    expect(found).toEqual([]);
    expect(ranges.rangeM).toHaveLength(2 * epochs);
  });

  it('is dropped over a hole, with one warning', () => {
    const holed = levelGround(30, (row) => row < 50);
    const { found, notices } = solve(gnss, holed);
    const unaided = solve(gnss, { geoid: ground.geoid }).found;
    const inHole = found.filter((fix, i) => Math.abs(fix.heightM - unaided[i].heightM) < 1e-3).length;
    expect(found).toHaveLength(epochs);
    expect(inHole).toBeGreaterThan(20);
    expect(inHole).toBeLessThan(epochs - 20);
    expect(notices.map(({ code }) => code)).toEqual(['terrain-hole']);
    expect(Number(/At (\d+) of/.exec(notices[0].message)[1])).toBeCloseTo(inHole, -1);
    expect(solve(onlySatellites(gnss, high.slice(0, 3)), holed).found.length).toBeCloseTo(epochs - inHole, -1);
  });

  it('warns of terrain that is far from the heights of GPS', () => {
    expect(solve(gnss, levelGround(300)).codes).toEqual(['terrain-mismatch']);
  });

  it('is dropped where the terrain holds an undeclared no-data value', () => {
    const { found, codes } = solve(gnss, levelGround(-9999));
    expect(found).toHaveLength(epochs);
    expect(mean(found.map(truth.errorM))).toBeLessThan(1.5);
    expect(codes).toContain('terrain-hole');
  });
});

describe('blunders', () => {
  const spoil = (source, satellite, byM, fromEpoch = 0) =>
    withRanges(source, (rangeM, id, epoch) => rangeM + (id === satellite && epoch >= fromEpoch ? byM : 0));

  it.each([3000, -3000, 299_792])('leaves out a satellite that is wrong by %i m, from the first epoch', (byM) => {
    const { found, ranges, codes } = solve(spoil(gnss, high[1], byM));
    expect(found).toHaveLength(epochs);
    expect(Math.max(...found.map(truth.errorM))).toBeLessThan(6);
    expect(ranges.satellite).not.toContain(high[1]);
    expect(codes).toEqual(['range-blunder']);
  });

  it('keeps a reflection of 150 m, as plain least squares does', () => {
    const { found, codes } = solve(spoil(gnss, high[1], 150));
    expect(mean(found.map(truth.errorM))).toBeGreaterThan(10);
    expect(codes).toEqual([]);
  });

  it.each([4, 5])('gives no fix when %i satellites cannot tell which is wrong', (count) => {
    const few = withRanges(gnss, (rangeM, id, epoch) =>
      epoch < 50 || high.slice(0, count).includes(id) ? rangeM : NaN,
    );
    const { fixes } = solve(spoil(few, high[1], 20_000, 50));
    expect(new Set(fixes.reason.subarray(50, 100))).toEqual(new Set([REASON.outlier]));
  });

  it('gives no fix above the largest PDOP', () => {
    expect(new Set(solve(gnss, {}, { maxPdop: 1 }).fixes.reason)).toEqual(new Set([REASON.poor_geometry]));
  });
});

describe('ephemeris that does not fit', () => {
  const withEphemerides = (change) => ({
    ...gnss,
    navigation: { ...gnss.navigation, ephemerides: gnss.navigation.ephemerides.map(change) },
  });

  it('is refused when it is for another day, with both dates', () => {
    const stale = withEphemerides((orbit) => ({ ...orbit, orbitTimeS: orbit.orbitTimeS - 86400 }));
    expect(() => solve(stale)).toThrow(
      /drive.nav: The ephemeris covers 2024-05-13 .* observations run from 2024-05-14 .* day of the drive/,
    );
  });

  it('gives a reason and a warning where too few satellites are healthy', () => {
    const { fixes, codes } = solve(withEphemerides((orbit) => ({ ...orbit, healthy: orbit.satellite === high[0] })));
    expect(new Set(fixes.reason)).toEqual(new Set([REASON.no_ephemeris]));
    expect(codes).toEqual(['ephemeris-gap']);
  });

  it('names constellations that do not exist or were not recorded', () => {
    expect(() => solve(gnss, {}, { systems: 'GPS' })).toThrow(/cannot be "GPS".*G for GPS/);
    expect(() => solve(gnss, {}, { systems: 'E' })).toThrow(/no pseudoranges of Galileo.*include GPS/);
  });
});
