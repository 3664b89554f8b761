import { readdirSync } from 'node:fs';
import { GPS_EPOCH_MS } from '../../src/engine/geodesy/time';
import { satelliteName } from '../../src/engine/gnss/systems';
import { readNavigation, readObservations } from '../../src/formats/readers/rinex/read';
import { dataFile, dataPath, describeWithData } from '../shared-data';

/** By the start of its name: epochs, the first epoch's time, and its first signal's satellite, range and strength. */
const OBSERVATIONS = [
  ['14601736.18o', 3, '2018-06-22T06:17:30', 'E07', 25808828.891, NaN],
  ['CEDA00USA_R_20182100000_23H', 4675, '2018-07-29T00:00:15', 'E11', 47309988.776, 37.25],
  ['P433', 70, '2019-01-01T20:56:45', 'C08', 39967809.791, 38],
  ['ac66', 23, '2018-01-27T00:18:15', 'G30', 20655465.5, 53],
  ['demo.10o', 2, '2010-03-05T00:00:00', 'G13', 23095483.463, 42],
  ['demo3', 2, '2010-03-05T00:00:00', 'G13', 23095483.463, 42],
  ['ACOR', 25, '2021-12-21T00:00:00', 'G01', 24600158.42, 38.3],
  ['AJAC', 2, '2021-12-21T00:00:00', 'G07', 25091572.3, 37.35],
  ['DUTH', 3, '2022-03-04T00:00:00', 'G01', 20243517.56, 51.25],
  ['KMS300DNK_R_20221591000_01H_30S', 19, '2022-06-08T10:00:00', 'C05', 39975899.571, NaN],
  ['KOSG', 3, '1995-01-01T00:00:00', 'G06', 24479975.232, NaN],
  ['delf', 105, '2021-01-01T00:00:00', 'G07', 24033720.416, 40],
];

/** Records of the systems that are used, and the first one's satellite, clock time and root of the semi-major axis. */
const NAVIGATION = [
  ['14601736.18n', 7, 'G30', '2018-06-22T08:00:00', 5153.72648239],
  ['ab42', 206, 'G10', '2018-07-29T02:00:00', 5153.67023468],
  ['demo.10n', 2, 'G06', '1999-09-02T19:00:00', 5153.65489006],
  ['demo_nav3', 4, 'G01', '2017-11-17T00:00:00', 5153.672552109],
  ['BRDM', 10, 'G01', '2013-01-01T02:00:00', 5153.710906982],
  ['CEDA00USA_R_20182100000_01D', 35, 'E05', '2018-07-29T02:50:00', 5440.621961594],
  ['ELKO', 2118, 'G02', '2018-07-28T22:00:00', 5153.785652161],
  ['spare', 7, 'G01', '2020-01-01T00:00:00', 5153.638690948],
  ['cbw1', 187, 'G01', '2021-01-01T02:00:00', 5153.69373131],
  ['KMS300DNK_R_20221591000_01H_MN', 199, 'G02', '2022-06-08T10:00:00', 5153.67947197],
];

const clockText = (gpsTimeS) => new Date(GPS_EPOCH_MS + gpsTimeS * 1000).toISOString().slice(0, 19);
const ignore = () => undefined;

describeWithData('published RINEX files', () => {
  const paths = ['georinex', 'nav-solutions'].flatMap((folder) =>
    readdirSync(dataPath(`rinex/${folder}`)).flatMap((name) =>
      name.startsWith('LICENSE') ? [] : [`rinex/${folder}/${name}`],
    ),
  );
  const filesOf = (start) => paths.filter((path) => path.includes(`/${start}`)).map(dataFile);

  it('are all in the tables', () => {
    expect([...OBSERVATIONS, ...NAVIGATION].flatMap(([start]) => filesOf(start))).toHaveLength(paths.length);
  });

  it.each(OBSERVATIONS)('%s has the right observations', (start, epochs, time, satellite, rangeM, strengthDbHz) => {
    expect(filesOf(start)).not.toEqual([]);
    for (const file of filesOf(start)) {
      const notices = [];
      const read = readObservations([file], (notice) => notices.push(notice.message));
      expect(read.gpsTimeS).toHaveLength(epochs);
      expect([clockText(read.gpsTimeS[0]), satelliteName(read.satellite[0])]).toEqual([time, satellite]);
      expect([read.pseudorangeM[0], read.strengthDbHz[0]]).toEqual([rangeM, Math.fround(strengthDbHz)]);
      // Several were shortened by their publishers, who left the header as it was.
      expect(notices.filter((message) => !message.includes('TIME OF LAST OBS'))).toEqual([]);
    }
  });

  it.each(['AJAC', 'KOSG', 'delf', 'ACOR', 'DUTH'])('%s is the same plain and in Hatanaka’s form', (start) => {
    const [one, other] = filesOf(start).map((file) => ({ ...readObservations([file], ignore), name: '' }));
    expect(one).toEqual(other);
  });

  it('AJAC, whose last lines are blank, loses nothing when an editor trims them', () => {
    for (const file of filesOf('AJAC')) {
      const trimmed = { ...file, bytes: Buffer.from(Buffer.from(file.bytes).toString().trimEnd()) };
      expect(readObservations([trimmed], ignore)).toEqual(readObservations([file], ignore));
    }
  });

  it('P433, which has no plain twin, has ranges that change no faster than a satellite moves', () => {
    const { gpsTimeS, first, satellite, pseudorangeM } = readObservations(filesOf('P433'), ignore);
    const previous = new Map();
    const ratesMps = [...gpsTimeS].flatMap((timeS, epoch) =>
      [...satellite.subarray(first[epoch], first[epoch + 1])].flatMap((id, i) => {
        const [before, rangeM] = [previous.get(id), pseudorangeM[first[epoch] + i]];
        previous.set(id, { timeS, rangeM });
        // The receiver stepped its clock after the first epoch.
        return before && epoch > 1 ? [Math.abs(rangeM - before.rangeM) / (timeS - before.timeS)] : [];
      }),
    );
    expect(ratesMps.length).toBeGreaterThan(2000);
    expect(Math.max(...ratesMps)).toBeLessThan(1000);
  });

  it.each(NAVIGATION)('%s has the right ephemerides', (start, count, satellite, time, sqrtAxis) => {
    const notices = [];
    const { ephemerides } = readNavigation(filesOf(start), (notice) => notices.push(notice));
    expect(ephemerides).toHaveLength(count);
    expect([satelliteName(ephemerides[0].satellite), clockText(ephemerides[0].clockTimeS)]).toEqual([satellite, time]);
    expect(ephemerides[0].sqrtAxis).toBe(sqrtAxis);
    expect(notices).toEqual([]);
  });
});
