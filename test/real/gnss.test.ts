import { boundsOf, padBounds } from '../../src/engine/geodesy/bounds';
import { distanceM } from '../../src/engine/geodesy/distance';
import { toEcef, toGeodetic } from '../../src/engine/geodesy/ellipsoid';
import { GPS_EPOCH_MS } from '../../src/engine/geodesy/time';
import { Orbits } from '../../src/engine/gnss/orbits';
import { sentSignals } from '../../src/engine/gnss/signals';
import { satelliteName } from '../../src/engine/gnss/systems';
import { quantile } from '../../src/engine/quantile';
import { unpack } from '../../src/formats/containers/unpack';
import { loadGeoid } from '../../src/formats/terrain/geoid';
import { readTerrain } from '../../src/formats/inputs/read-terrain';
import { END, fields, fileOf, header, navigationOpening, opening3, types3 } from '../formats/readers/rinex/samples';
import { mean } from '../mean';
import { describeWithRtklib, NAVSYS, parseSolution, runRtklib, UNCHECKED } from '../rtklib';
import { dataFile, describeWithData } from '../shared-data';
import { onlySatellites, readGnss, readTruth, solve, textOf, withRanges } from '../simulator/trip';

/** The distance from each of RTKLIB's fixes to ours. RTKLIB takes the receiver's clock error off its times. */
function gapsM(ours, theirs) {
  return theirs.flatMap((fix) => {
    const own = ours.find(({ timeMs }) => Math.abs(timeMs - fix.timeMs) < 20);
    return own ? [distanceM(own.lonDeg, own.latDeg, fix.lonDeg, fix.latDeg)] : [];
  });
}

/** Prints a figure that docs/gnss.md quotes, when asked. */
function figure(name, value) {
  if (process.env.OMMGPS_FIGURES) process.stdout.write(`${name}: ${value.toPrecision(3)}\n`);
  return value;
}

describeWithData('raw fixes at open-sky stations', () => {
  it.each(['0759', '3040'])('lie within 1 m of RTKLIB’s at %s, in height too', (station) => {
    const { found } = solve(readGnss(dataFile(`open-sky/${station}0920.05o`), dataFile(`open-sky/${station}0920.05n`)));
    const theirs = parseSolution(textOf(dataFile(`open-sky/${station}.pos`)));
    const gaps = gapsM(found, theirs);
    expect(gaps).toHaveLength(theirs.length);
    expect(figure(`${station}, median from RTKLIB, m`, quantile(gaps, 0.5))).toBeLessThan(0.2);
    const medianHeightM = (fixes) =>
      quantile(
        fixes.map(({ heightM }) => heightM),
        0.5,
      );
    expect(Math.abs(medianHeightM(found) - medianHeightM(theirs))).toBeLessThan(0.5);
  });
});

describeWithData('raw fixes in Berlin', () => {
  let gnss, truth, ground;
  beforeAll(async () => {
    gnss = readGnss(dataFile('berlin/drive.obs'), dataFile('berlin/brdc1580.16n'), dataFile('berlin/brdc1580.16g'));
    truth = readTruth(dataFile('berlin/truth.csv'));
    const area = [padBounds(boundsOf(truth.lonDeg, truth.latDeg), 1000)];
    ground = {
      geoid: await loadGeoid(),
      terrain: await readTerrain([dataFile('berlin/terrain.tif')], area, {}, () => undefined),
    };
  });

  it('are as far out as RTKLIB’s plain least squares, from GPS alone', () => {
    const { found } = solve(gnss, {}, { systems: 'G' });
    expect(found.length).toBeGreaterThanOrEqual(1360);
    expect(mean(found.map(truth.errorM))).toBeCloseTo(32.6, 0);
  });

  it.each([
    ['G', false, 33],
    ['G', true, 33],
    ['GR', false, 31],
    ['GR', true, 32],
  ])('from %s, with height aiding %s, are under %i m out', (systems, heightAiding, barM) => {
    const { found, codes } = solve(gnss, ground, { systems, heightAiding });
    expect(
      figure(`${systems}, aiding ${heightAiding}, ${found.length} fixes, mean error, m`, mean(found.map(truth.errorM))),
    ).toBeLessThan(barM);
    expect(codes).toEqual([]);
  });

  it('still come from three satellites with height aiding, and not without', () => {
    const three = onlySatellites(gnss, [12, 24, 25]);
    const { found, fixes } = solve(three, ground);
    expect(found.length).toBeGreaterThan(0.95 * fixes.satellites.filter((count) => count === 3).length);
    expect(found.length).toBeGreaterThan(1000);
    expect(
      figure(`three satellites, ${found.length} fixes, mean error, m`, mean(found.map(truth.errorM))),
    ).toBeLessThan(50);
    expect(solve(three, ground, { heightAiding: false }).found).toEqual([]);
  });

  it('have range rates that fit the car’s true motion, on GPS and every GLONASS channel', () => {
    const { ranges, found } = solve(gnss, ground);
    const misfitsMps = new Map();
    for (const { row: epoch, timeMs } of found) {
      const [before, after] = [-500, 500].map((ms) =>
        toEcef(truth.at(timeMs + ms).lonDeg, truth.at(timeMs + ms).latDeg, 76),
      );
      const rows = Array.from(
        { length: ranges.first[epoch + 1] - ranges.first[epoch] },
        (_, i) => ranges.first[epoch] + i,
      );
      const driftsMps = rows.map((row) => {
        const awayM = ({ xM, yM, zM }) =>
          Math.hypot(ranges.satelliteXM[row] - xM, ranges.satelliteYM[row] - yM, ranges.satelliteZM[row] - zM);
        return ranges.rangeRateMps[row] - (awayM(after) - awayM(before));
      });
      rows.forEach((row, i) => {
        if (!misfitsMps.has(ranges.satellite[row])) misfitsMps.set(ranges.satellite[row], []);
        misfitsMps.get(ranges.satellite[row]).push(driftsMps[i] - quantile(driftsMps, 0.5));
      });
    }
    // The next channel's carrier would put a satellite out by up to 0.3 m/s.
    for (const misfits of misfitsMps.values()) expect(Math.abs(quantile(misfits, 0.5))).toBeLessThan(0.15);
    expect(misfitsMps.size).toBeGreaterThan(15);
  });

  it('do not move when one system’s clock does', () => {
    const shifted = solve(withRanges(gnss, (rangeM, satellite) => rangeM + (satellite > 100 ? 700 : 0))).found;
    expect(Math.max(...gapsM(shifted, solve(gnss).found))).toBeLessThan(0.05);
  });

  it('are refused with another day’s ephemeris', () => {
    const wrong = readGnss(dataFile('open-sky/07590920.05o'), dataFile('berlin/brdc1580.16n'));
    expect(() => solve(wrong)).toThrow(/covers 2016-06-0.*run from 2005-04-01/);
  });
});

/** RTKLIB 2.4.3 reads neither Hatanaka nor RINEX 4, so it gets the same numbers as RINEX 3. */
function asRinex3({ observations, navigation }, navigationFile) {
  const epochs = [...observations.gpsTimeS].map((timeS, epoch) => {
    const time = new Date(GPS_EPOCH_MS + timeS * 1000).toISOString().slice(0, 19).replace(/\D/g, ' ');
    const rows = [...observations.satellite.keys()].slice(observations.first[epoch], observations.first[epoch + 1]);
    const records = rows.map(
      (row) => satelliteName(observations.satellite[row]) + fields(observations.pseudorangeM[row]),
    );
    return [`> ${time}.0000000  0${String(rows.length).padStart(3)}`, records];
  });
  const types = [...'GREJ'].map((system) => types3(system, 'C1C'));
  const [{ alpha, beta }] = navigation.ionosphere;
  const terms = (name, values) =>
    header(`${name} ${values.map((value) => value.toExponential(4).padStart(12)).join('')}`, 'IONOSPHERIC CORR');
  const records = textOf(unpack([navigationFile])[0])
    .split(/^> /m)
    .filter((record) => /^EPH [GRECJ]/.test(record));
  const bodies = records.map((record) =>
    record
      .trimEnd()
      .split('\n')
      .slice(1, record[4] === 'R' ? 5 : 9),
  );
  return [
    fileOf([opening3(), types, types3('C', 'C2I'), END, epochs]),
    [fileOf([navigationOpening('3.04'), terms('GPSA', alpha), terms('GPSB', beta), END, bodies])],
  ];
}

describeWithData('every constellation at a station in Denmark', () =>
  describeWithRtklib('against RTKLIB', () => {
    const mark = toGeodetic(3516213.438, 781859.8595, 5246037.966);
    let gnss, rinex3;
    beforeAll(() => {
      const navigationFile = dataFile('rinex/nav-solutions/KMS300DNK_R_20221591000_01H_MN.rnx.gz');
      gnss = readGnss(dataFile('rinex/nav-solutions/KMS300DNK_R_20221591000_01H_30S_MO.crx'), navigationFile);
      rinex3 = asRinex3(gnss, navigationFile);
    });

    it.each(['G', 'R', 'E', 'C', 'GRECJ'])('gives the same fixes from %s, near the surveyed mark', (systems) => {
      const navsys = [...systems].reduce((bits, letter) => bits + NAVSYS[letter], 0);
      const { found } = solve(gnss, {}, { systems });
      const gaps = gapsM(found, runRtklib(...rinex3, { ...UNCHECKED, 'pos1-navsys': navsys }).fixes);
      expect(gaps).toHaveLength(19);
      expect(figure(`${systems}, median from RTKLIB, m`, quantile(gaps, 0.5))).toBeLessThan(0.5);
      expect(
        figure(
          `${systems}, mean from the mark, m`,
          mean(found.map((fix) => distanceM(fix.lonDeg, fix.latDeg, mark.lonDeg, mark.latDeg))),
        ),
      ).toBeLessThan(5);
    });

    it('gives the same fixes from BeiDou when geostationary satellites are in them', () => {
      const { found, ranges } = solve(gnss, {}, { systems: 'C', elevationMaskDeg: 10 });
      const theirs = runRtklib(...rinex3, { ...UNCHECKED, 'pos1-navsys': NAVSYS.C, 'pos1-elmask': 10 }).fixes;
      expect(ranges.satellite).toContain(305);
      expect(figure('C down to 10°, median from RTKLIB, m', quantile(gapsM(found, theirs), 0.5))).toBeLessThan(0.5);
    });

    it('has ranges from QZSS and the geostationary satellites that fit the mark', () => {
      const { ranges } = solve(gnss, {}, { elevationMaskDeg: 3 });
      const { xM, yM, zM } = toEcef(mark.lonDeg, mark.latDeg, mark.heightM);
      const clockM = (satellite) => {
        const row = ranges.satellite.indexOf(satellite);
        return (
          ranges.rangeM[row] -
          Math.hypot(ranges.satelliteXM[row] - xM, ranges.satelliteYM[row] - yM, ranges.satelliteZM[row] - zM)
        );
      };
      // QZSS keeps GPS time, so its one satellite can be held against G26.
      for (const [low, high] of [
        [404, 26],
        [305, 329],
        [360, 329],
      ])
        expect(Math.abs(clockM(low) - clockM(high))).toBeLessThan(6);
    });

    it.each([
      ['GPS', 'G', [5, 16]],
      ['GLONASS', 'R', [104, 120]],
      ['Galileo', 'E', [224, 233]],
      ['BeiDou, geostationary ones included', 'C', [305, 360, 308, 329]],
      ['QZSS', 'J', [404]],
    ])('puts the satellites of %s within 2 cm of where RTKLIB has them', (_, letter, satellites) => {
      const { trace } = runRtklib(...rinex3, { 'pos1-navsys': NAVSYS[letter] }, true);
      const theirs = [...trace.matchAll(/ 10:0(?:3:59|4:00)\S+ sat=.*rs= *(\S+) +(\S+) +(\S+)/g)].map((match) =>
        match.slice(1).map(Number),
      );
      const ours = sentSignals(gnss.observations, 8, new Orbits(gnss.navigation.ephemerides));
      for (const satellite of satellites) {
        const { xM, yM, zM } = ours.find((signal) => signal.satellite === satellite);
        expect(Math.min(...theirs.map(([x, y, z]) => Math.hypot(x - xM, y - yM, z - zM)))).toBeLessThan(0.02);
      }
    });
  }),
);
