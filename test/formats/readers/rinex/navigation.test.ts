import { readNavigation } from '../../../../src/formats/readers/rinex/read';
import {
  END,
  fileOf,
  GLONASS_RECORD,
  header,
  keplerRecord,
  NAVIGATION_4,
  navigationOpening,
  navigationRecord,
  START_S,
} from './samples';

function read(...files) {
  const notices = [];
  return { ...readNavigation(files, (notice) => notices.push(notice.code)), notices };
}
const mixed = (...records) => read(fileOf([navigationOpening('3.04'), END, records]));

describe('RINEX navigation data', () => {
  it('puts every system on GPS time', () => {
    const { ephemerides } = mixed(keplerRecord('G05'), keplerRecord('C05'), GLONASS_RECORD);
    expect(ephemerides.map(({ satellite, orbitTimeS }) => [satellite, orbitTimeS - START_S])).toEqual([
      [5, 7200],
      [305, 7214],
      [107, 918],
    ]);
    expect(ephemerides[2]).toMatchObject({
      channel: -4,
      positionM: [15e6, -1e7, 18e6],
      velocityMps: [1500, 2000, -250],
    });
  });

  it('finds the week from the clock’s time, even across the end of a week', () => {
    const [orbit] = mixed(keplerRecord('G05', { time: '2020 01 04 23 59 44', weekS: 0 })).ephemerides;
    expect(orbit).toMatchObject({ orbitTimeS: START_S, clockTimeS: START_S - 16 });
  });

  it('prefers Galileo’s I/NAV, and takes the group delay that goes with each clock', () => {
    const { ephemerides } = mixed(keplerRecord('E01', { sources: 258 }), keplerRecord('E01', { sources: 517 }));
    expect(ephemerides.map(({ groupDelayS }) => groupDelayS)).toEqual([7e-9, 5e-9]);
  });

  it('knows which health bits matter', () => {
    const records = [
      keplerRecord('G01', { health: 1 }),
      keplerRecord('J01', { health: 1 }),
      keplerRecord('J02', { health: 16 }),
    ];
    expect(mixed(records).ephemerides.map(({ healthy }) => healthy)).toEqual([false, true, false]);
  });

  it('passes over other systems, and over RINEX 4 records that it has no use for', () => {
    const sbas = navigationRecord('S23 2020 01 05 00 00 00', [[0, 0, 0], [1], [1], [1]]);
    expect(mixed(sbas, keplerRecord('I02'), keplerRecord('G05'))).toMatchObject({
      ephemerides: [{ satellite: 5 }],
      notices: [],
    });
    expect(read(fileOf(NAVIGATION_4))).toMatchObject({
      ephemerides: [{ satellite: 5 }, { satellite: 107 }],
      ionosphere: [{ gpsTimeS: START_S + 3600, alpha: [1e-8, 2e-8, 3e-8, 4e-8], beta: [1e5, 2e5, 3e5, 4e5] }],
      notices: [],
    });
  });

  it('reads files joined end to end, and ionosphere terms that touch', () => {
    const terms = (name) => header(`${name}   1.0000D-08-2.0000D-08  .3000D-07 -4.0000E-08`, 'IONOSPHERIC CORR');
    const joined = mixed(
      keplerRecord('G01'),
      navigationOpening('3.04'),
      terms('GPSA'),
      terms('GPSB'),
      END,
      keplerRecord('G02'),
    );
    expect(joined).toMatchObject({
      ephemerides: [{}, {}],
      ionosphere: [{ alpha: [1e-8, -2e-8, 3e-8, -4e-8] }],
      notices: [],
    });
  });

  it.each([
    ['a lost line', keplerRecord('G01').toSpliced(3, 1), 'rinex-damaged'],
    ['an impossible orbit', keplerRecord('G01', { sqrtAxis: 51 }), 'rinex-damaged'],
    ['a letter in a number', keplerRecord('G01').map((line) => line.replace('9.6', '9.G')), 'rinex-damaged'],
  ])('leaves out a record with %s, and warns', (_, record, code) => {
    expect(mixed(record, keplerRecord('G02'))).toMatchObject({ ephemerides: [{ satellite: 2 }], notices: [code] });
  });

  it('warns of a file that is cut short, and refuses one with nothing whole', () => {
    expect(mixed(keplerRecord('G01'), keplerRecord('G02').slice(0, 5))).toMatchObject({
      ephemerides: [{ satellite: 1 }],
      notices: ['rinex-truncated'],
    });
    expect(() => mixed(keplerRecord('G02').slice(0, 5))).toThrow(/cut short/);
  });
});
