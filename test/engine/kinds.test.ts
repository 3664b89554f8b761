import { distanceM } from '../../src/engine/geodesy/distance';
import { asciiMap, blind, match } from './roads/network/ascii-map';

// One test for each kind of drive that map matchers are known to get wrong.

type Track = ReturnType<ReturnType<typeof asciiMap>['drive']>;

/** Fixes exactly on the named points, at the given seconds. */
function fixesAt(map: ReturnType<typeof asciiMap>, names: string, timesS: number[]) {
  const truth = [...names].map(map.lonLatOf);
  return {
    timeMs: Float64Array.from(timesS, (timeS) => 1.7e12 + 1000 * timeS),
    lonDeg: Float64Array.from(truth, ([lonDeg]) => lonDeg),
    latDeg: Float64Array.from(truth, ([, latDeg]) => latDeg),
    truth,
  };
}

/** The same fixes at another speed than the map's 10 m/s. */
const atSpeed = (track: Track, speedMps: number) => ({
  ...track,
  timeMs: track.timeMs.map((ms) => track.timeMs[0] + ((ms - track.timeMs[0]) * 10) / speedMps),
});

/** The rows from one up to another are not scored, for when nothing could tell where the vehicle was. */
function worstOutsideM({ positions }, { truth }, firstRow: number, endRow: number) {
  const errorsM = truth.map(([lon, lat], row) => distanceM(lon, lat, positions.lonDeg[row], positions.latDeg[row]));
  return Math.max(...errorsM.filter((_, row) => row < firstRow || row >= endRow));
}

describe('dense fixes that plainly trace a manoeuvre', () => {
  it.each([false, true])('follow a vehicle that goes back 80 m along a road and then on (odometer: %s)', (odometer) => {
    const map = asciiMap('A-------1---2----------B');
    const result = match(map.lines('AB'), atSpeed(map.drive('A21B', { intervalS: 0.5, noiseM: 2, odometer }), 5));
    expect(result.worstErrorM).toBeLessThan(15);
  });

  it('keep a visit to a dead end of 40 m', () => {
    const map = asciiMap(`
      A---------B---------C
                D`);
    const result = match(map.lines('AB', 'BC', 'BD'), atSpeed(map.drive('CBDBA', { intervalS: 0.5, noiseM: 2 }), 5));
    expect(result.roads).toBe('-BC BD -BD -AB');
    expect(result.worstErrorM).toBeLessThan(15);
  });

  it('keep a lap of a block of 40 m', () => {
    const map = asciiMap(`
      A-------B-C-------D
              F-E`);
    const track = atSpeed(map.drive('ABCEFBCD', { intervalS: 0.5, noiseM: 2 }), 5);
    expect(match(map.lines('AB', 'BC', 'CD', 'CEFB'), track).roads).toBe('AB BC CEFB BC CD');
  });

  it('keep every dead end of a round, with an odometer', () => {
    const map = asciiMap(`
           F         H
           |         |
      A----B----C----D----E----Z
                |         |
                |         I
                G`);
    const roads = map.lines('AB', 'BC', 'CD', 'DE', 'EZ', 'BF', 'CG', 'DH', 'EI');
    const result = match(roads, map.drive('ABFBCGCDHDEIEZ', { intervalS: 3, noiseM: 3, odometer: true }));
    expect(result.roads).toBe('AB BF -BF BC CG -CG CD DH -DH DE EI -EI EZ');
    expect(result.sources).not.toContain('off_road');
  });

  it('tell two tracks 4 m apart, when they are good to 0.2 m', () => {
    const map = asciiMap('A---------B----1--------------2----C---------D').place('E', '1', 0, 4).place('F', '2', 0, 4);
    const roads = map.lines('AB', 'BC', 'CD', 'BEFC');
    expect(match(roads, map.drive('ABEFCD', { noiseM: 0.2 })).roads).toBe('AB BEFC CD');
    expect(match(roads, map.drive('ABCD', { noiseM: 0.2 })).roads).toBe('AB BC CD');
  });
});

describe('a faulty receiver', () => {
  const map = asciiMap(`
    A---------------------------------------B
                                            |
                                            |
                                            C---------------------------------------D`);

  it.each([false, true])('that repeats its last fix for 50 s is believed again after (odometer: %s)', (odometer) => {
    const track = map.drive('ABCD', { noiseM: 3, odometer });
    for (const values of [track.lonDeg, track.latDeg]) values.fill(values[59], 60, 110);
    const result = match(map.lines('AB', 'BC', 'CD'), track);
    expect(result.roads).toBe('AB BC CD');
    expect(worstOutsideM(result, track, 60, 110)).toBeLessThan(15);
    expect(result.worstErrorM).toBeLessThan(odometer ? 15 : 50);
  });

  it.each(['route', 'roads'] as const)('that leaps 9 km and back takes no one off the %s', (role) => {
    const track = map.drive('ABCD', { intervalS: 5, noiseM: 3 });
    for (const row of [6, 21, 22]) track.latDeg[row] -= 0.08;
    const result = match(map.lines('ABCD'), track, {}, role);
    expect(result.worstErrorM).toBeLessThan(25);
    expect(result.sources).not.toContain('off_road');
  });
});

describe('an outage', () => {
  it.each(['ABCDEFBA', 'ABFEDCBA'])(
    'that hides the fork of a loop with a stem is settled by what follows: %s',
    (way) => {
      const map = asciiMap(
        `
                C-------D
      A---------B       |
                F-------E`,
        { scale: 5 },
      );
      const track = blind(map.drive(way, { intervalS: 5, noiseM: 4, odometer: true }), 12, 50);
      expect(match(map.lines('ABCDEFBA'), track, {}, 'route').worstErrorM).toBeLessThan(30);
    },
  );

  it('from one mouth of a tunnel to the other means the tunnel, and fixes there mean the street', () => {
    const map = asciiMap('A-----------B----1--------------------2----C-----------D')
      .place('E', '1', 0, -25)
      .place('F', '2', 0, -25);
    const roads = map.lines(...['AB', 'BC', 'CD', 'BEFC'].map((id) => [id, { tunnel: id === 'BEFC' ? 'yes' : null }]));
    const settings = { levelField: 'tunnel' };
    expect(match(roads, blind(map.drive('DCFEBA', { noiseM: 3 }), 25, 86), settings).roads).toBe('-CD -BEFC -AB');
    expect(match(roads, map.drive('DCBA', { noiseM: 3 }), settings).roads).toBe('-CD -BC -AB');
  });
});

describe('sparse fixes', () => {
  it('go the right way round a roundabout that has no one-way tag', () => {
    const map = asciiMap(`
                         N
      A-----1----------W   E
                         S
                         |
                         2
                         |
                         B`);
    const ring = ['WS', 'SE', 'EN', 'NW'].map((id) => [id, { oneway: null, junction: 'roundabout' }]);
    const arms = ['AW', 'SB'].map((id) => [id, { oneway: 'no', junction: null }]);
    expect(match(map.lines(...arms, ...ring), fixesAt(map, 'B21A', [0, 8, 55, 67])).roads).toBe('-SB SE EN NW -AW');
  });

  it('keep an errand that only one of them saw', () => {
    const map = asciiMap(
      `
      A-1-----2---B---4-----5-C
                  |
                  3
                  D`,
      { scale: 5 },
    );
    const result = match(map.lines('AB', 'BC', 'BD'), fixesAt(map, '12345', [0, 60, 150, 240, 300]));
    expect(result.roads).toBe('AB BD -BD BC');
    expect(result.worstErrorM).toBeLessThan(20);
  });

  it.each([
    ['leaves a jam for the open motorway', [0, 120, 240, 260, 280, 300, 320]],
    ['is a fast train', [0, 8, 16, 24, 32, 40, 48]],
    ['halts for an hour between two of them', [0, 20, 40, 3660, 3680, 3700, 3720]],
  ])('are believed when the vehicle %s', (_, timesS) => {
    const map = asciiMap('A1--2--3--4--5--6--7B', { scale: 10 });
    const result = match(map.lines('AB'), fixesAt(map, '1234567', timesS));
    expect(result.worstErrorM).toBeLessThan(20);
    expect(result.sources).not.toContain('off_road');
  });

  it('are believed when they are ten minutes and up to 20 km apart', () => {
    const map = asciiMap(
      `
      A1---------2--B
                    |
                    C3-4---------5----6D`,
      { scale: 100 },
    );
    const result = match(map.lines('AB', 'BC', 'CD'), fixesAt(map, '123456', [0, 600, 1200, 1800, 2400, 3000]));
    expect(result.roads).toBe('AB BC CD');
    expect(result.worstErrorM).toBeLessThan(20);
  });

  it('carry a vehicle over on a ferry, while its odometer stands still', () => {
    const map = asciiMap(
      `
      A1-2-B---------------C-7-8D
              3  4  5  6`,
      { scale: 8 },
    );
    const timesS = [0, 30, 240, 360, 480, 600, 800, 830];
    const track = {
      ...fixesAt(map, '12345678', timesS),
      odometerM: Float64Array.of(0, 320, 640, 640, 640, 640, 960, 1280),
    };
    // The ship sails 320 m from the line that stands for it.
    const result = match(map.lines('AB', 'BC', 'CD'), track);
    expect(result.worstErrorM).toBeLessThan(400);
    expect(worstOutsideM(result, track, 2, 6)).toBeLessThan(20);
  });
});
