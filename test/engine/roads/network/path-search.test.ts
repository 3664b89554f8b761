import { asciiMap, blind, match } from './ascii-map';

const town = asciiMap(`
  A--1------B---------C------2--D
            |         |
            |         |
            3         |
            |         |
  E--4------F---------G------5--H
`);
const streets = town.lines('AB', 'BC', 'CD', 'BF', 'CG', 'EF', 'FG', 'GH');
const SEEDS = [1, 2, 3, 4, 5];

describe('the roads driven', () => {
  it.each([0.2, 1, 5, 15])('are the same with a fix every %s s', (intervalS) => {
    expect(match(streets, town.drive('1BFG5', { intervalS, noiseM: 4 })).roads).toBe('AB BF FG GH');
  });

  it('include those between two fixes', () => {
    expect(match(streets, town.drive('1BC2', { intervalS: 60 })).roads).toBe('AB BC CD');
  });

  it('are found in row order when there are no times', () => {
    const track = town.drive('5GCB1', { intervalS: 3 });
    track.timeMs.fill(NaN);
    expect(match(streets, track).roads).toBe('-GH -CG -BC -AB');
  });

  it.each([
    ['rounded to the minute', (timeMs) => 60_000 * Math.floor(timeMs / 60_000)],
    ['those of a high-speed train', (timeMs) => 1.7e12 + (timeMs - 1.7e12) / 9],
  ])('are found when the times are %s', (_, change) => {
    const track = town.drive('1BFG5', { intervalS: 5 });
    expect(match(streets, { ...track, timeMs: track.timeMs.map(change) }).roads).toBe('AB BF FG GH');
  });

  it('are not split at junctions inside a feature', () => {
    expect(match(town.lines('ABCD', 'BF', 'CG', 'EFGH'), town.drive('1CG5')).roads).toBe('ABCD CG EFGH');
  });

  it('start and end at the first and last fix', () => {
    const { path } = match(streets, town.drive('1B3'));
    expect(path).toHaveLength(2);
    expect(Math.abs(path[1].endRouteM - path[0].startRouteM - 260)).toBeLessThan(10);
  });

  it('keep one position for each row, with or without a fix', () => {
    const track = blind(town.drive('1BFG5'), 10, 20);
    expect([...match(streets, track).positions.trackRow]).toEqual([...track.timeMs.keys()]);
  });

  it.each(['ommgps', 'mmgps', 'live'])('serve as the route for %s', (method) => {
    expect(match(streets, town.drive('1BFG5', { odometer: true }), { method }).roads).toBe('AB BF FG GH');
  });

  it.each([
    ['across the antimeridian', { lonDeg: 179.9975, latDeg: -16.8 }],
    ['in the Arctic', { lonDeg: 15.6, latDeg: 78.2 }],
  ])('are found %s', (_, origin) => {
    const map = asciiMap('A-1------B------C\n\n\n\n         D-----2-E', origin);
    const { roads, worstErrorM } = match(map.lines('AB', 'BC', 'BD', 'DE'), map.drive('1BD2'));
    expect(roads).toBe('AB BD DE');
    expect(worstErrorM).toBeLessThan(10);
  });
});

describe('bad fixes', () => {
  it.each([
    ['far from any road', 0.05],
    ['on another road', -0.0018],
  ])('a fix %s is passed over', (_, offsetDeg) => {
    const track = town.drive('1BC2');
    track.latDeg[25] += offsetDeg;
    const { roads, worstErrorM } = match(streets, track);
    expect(roads).toBe('AB BC CD');
    expect(worstErrorM).toBeLessThan(10);
  });

  it('a run of them that starts with a jump is passed over', () => {
    const track = town.drive('1BC2');
    for (let row = 18; row < 30; row++) track.latDeg[row] += 0.001;
    expect(match(streets, track).roads).toBe('AB BC CD');
  });

  it.each([0, -1])('a wild fix at index %s leaves the path whole', (index) => {
    const track = town.drive('1BC2');
    track.latDeg[[...track.latDeg.keys()].at(index)] += 0.05;
    expect(match(streets, track).roads).toBe('AB BC CD');
  });

  it.each(SEEDS)('errors of 25 m that last need no setting (seed %s)', (seed) => {
    const track = town.drive('ABFGCBFGH', { noiseM: 25, seed, odometer: true });
    const { roads, sources } = match(town.lines('ABCD', 'BF', 'CG', 'EFGH'), track);
    expect(roads).toBe('ABCD BF EFGH -CG -ABCD BF EFGH');
    expect(sources).not.toContain('off_road');
  });

  it('a single fix is placed', () => {
    const { roads, worstErrorM } = match(streets, town.drive('3'));
    expect(roads).toMatch(/^-?BF$/);
    expect(worstErrorM).toBeLessThan(3);
  });
});

describe('standing and turning', () => {
  it.each(SEEDS)('ten minutes of wandering at a junction make no loops (seed %s)', (seed) => {
    const track = town.drive('1B..........C2', { noiseM: 7, driftS: 30, seed });
    expect(match(streets, track).roads).toBe('AB BC CD');
  });

  it.each([false, true])('a U-turn in mid-block survives (odometer: %s)', (odometer) => {
    const { roads, worstErrorM } = match(streets, town.drive('1B3BC2', { odometer }));
    expect(roads).toBe('AB BF -BF BC CD');
    expect(worstErrorM).toBeLessThan(15);
  });

  it('a visit to a dead end survives', () => {
    expect(match(streets, town.drive('1BFEFG5', { noiseM: 3 })).roads).toBe('AB BF -EF EF FG GH');
  });

  it('each lap of a block is kept', () => {
    expect(match(streets, town.drive('1CGFBCGFBC2', { noiseM: 3 })).roads).toBe('AB BC CG -FG -BF BC CG -FG -BF BC CD');
  });

  it('each lap of a ring is a traversal', () => {
    expect(match(town.lines('BCGFB'), town.drive('3BCGFBCGFBC')).roads).toBe('BCGFB BCGFB BCGFB');
  });
});

describe('outages', () => {
  const hill = asciiMap(`
    A-1------B--------------------C------2-D
             |                    |
             |                    |
             |                    |
             E--------------------F
  `);
  const ways = hill.lines('AB', 'BC', 'CD', 'BEFC');

  it.each([
    ['1BC2', 'AB BC CD'],
    ['1BEFC2', 'AB BEFC CD'],
  ])('the odometer tells which way %s went', (way, expected) => {
    const { roads, worstErrorM } = match(ways, blind(hill.drive(way, { odometer: true }), 10, -10));
    expect(roads).toBe(expected);
    expect(worstErrorM).toBeLessThan(15);
  });

  it('without an odometer the shortest way is taken', () => {
    expect(match(ways, blind(hill.drive('1BEFC2'), 10, -10)).roads).toBe('AB BC CD');
  });

  it('the path goes on before the first fix and after the last, where there is only one way', () => {
    const track = blind(blind(hill.drive('1BEFC2', { odometer: true }), 0, 40), -40);
    const { roads, worstErrorM } = match(hill.lines('AB', 'BE', 'EF', 'FC', 'CD'), track);
    expect(roads).toBe('AB BE EF FC CD');
    expect(worstErrorM).toBeLessThan(20);
  });

  it('it stops at a junction', () => {
    const { roads, positions } = match(ways, blind(hill.drive('1BEF', { odometer: true }), 8));
    expect(roads).toBe('AB');
    expect(positions.lonDeg.at(-1)).toBeNaN();
  });

  it.each([
    ['stuck', (metres) => Math.min(metres, 100)],
    ['counting in feet', (metres) => metres / 0.3048],
  ])('an odometer that is %s invents no detour', (_, fault) => {
    const track = town.drive('1BFG5', { odometer: true, intervalS: 5 });
    track.odometerM = track.odometerM.map(fault);
    expect(match(streets, track).roads).toBe('AB BF FG GH');
  });
});

describe('parallel roads', () => {
  const avenue = asciiMap('A--1------------------2--B').place('C', 'A', 0, 16).place('D', 'B', 0, 16);
  avenue.place('3', '1', 0, 10).place('4', '2', 0, 10);
  const carriageways = avenue.lines(['AB', { oneway: 1 }], ['DC', { oneway: 1 }]);

  it('one-way beats a slightly nearer carriageway', () => {
    expect(match(carriageways, avenue.drive('34')).roads).toBe('AB');
    expect(match(carriageways, avenue.drive('34'), { onewayField: 'none' }).roads).toBe('-DC');
  });

  it.each(['AB', 'ACDB'])('a good receiver tells %s from a road 12 m beside it', (way) => {
    const map = asciiMap('W-1----A--------------------B----2-E').place('C', 'A', 40, 12).place('D', 'B', -40, 12);
    expect(match(map.lines('WA', 'AB', 'ACDB', 'BE'), map.drive(`1${way}2`, { noiseM: 2 })).roads).toBe(`WA ${way} BE`);
  });

  it('contraflow is followed where the track leaves no doubt', () => {
    const lines = town.lines('AB', ['CB', { oneway: 1 }], 'CD', 'BF', 'CG', 'FG');
    expect(match(lines, town.drive('1BC2', { noiseM: 3 })).roads).toBe('AB -CB CD');
  });

  it('heading picks between two ways that fit sparse fixes alike', () => {
    const [east, south] = ['1BCGH', '1BFGH'].map((way) => {
      const track = town.drive(way, { heading: true });
      const rows = [0, 33, track.timeMs.length - 5];
      const pick = (values) => Float64Array.from(rows, (row) => values[row]);
      const sparse = Object.fromEntries(
        ['timeMs', 'lonDeg', 'latDeg', 'headingDeg'].map((key) => [key, pick(track[key])]),
      );
      // Both middle fixes are put on junction B, so that only their headings differ.
      [sparse.lonDeg[1], sparse.latDeg[1]] = town.lonLatOf('B');
      return match(streets, { ...sparse, truth: [] }).roads;
    });
    expect([east, south]).toEqual(['AB BC CG GH', 'AB BF FG GH']);
  });

  it('a heading column of zeros is ignored', () => {
    const track = town.drive('4FG5', { heading: true, intervalS: 3 });
    track.headingDeg.fill(0);
    expect(match(streets, track).roads).toBe('EF FG GH');
  });
});

describe('leaving the network', () => {
  const yard = asciiMap(`
    A-1-------2-----B------5-------6-C


              3------------4
  `);

  it.each([false, true])('is off_road, between two pieces (odometer: %s)', (odometer) => {
    const { roads, sources, reasons, lines } = match(
      yard.lines('AB', 'BC'),
      yard.drive('123456', { noiseM: 2, odometer }),
    );
    expect(roads).toBe('AB BC');
    expect(lines).toHaveLength(2);
    expect(new Set(sources.slice(24, 58))).toEqual(new Set(['off_road']));
    expect(reasons[40]).toBe('no_road_nearby');
    expect([...sources.slice(0, 15), ...sources.slice(-14)]).not.toContain('off_road');
  });

  it.each(['roads', 'route'])('on %s, fixes that wander off and leap back are no detour', (role) => {
    const street = asciiMap('A-1---------------------------B---------------------------2-C', { scale: 10 });
    const track = street.drive('12', { noiseM: 3, odometer: true });
    for (let row = 80; row < 180; row++) track.latDeg[row] += (3 * (row - 80)) / 111_000;
    const { sources, worstErrorM } = match(street.lines('AB', 'BC'), track, {}, role);
    expect(sources).not.toContain('off_road');
    expect(worstErrorM).toBeLessThan(15);
  });

  it.each(['roads', 'route'])('on %s, a layover in a yard beside the road is one', (role) => {
    const { sources } = match(
      yard.place('7', '2', 0, -90).lines('AB', 'BC'),
      yard.drive('127.....26', { noiseM: 3, odometer: true }),
      {},
      role,
    );
    expect(new Set(sources.slice(30, 320))).toEqual(new Set(['off_road']));
    expect(sources.at(-1)).toBe('fused');
  });

  it('takes a longer way out when the off-route distance is raised', () => {
    const { sources } = match(yard.lines('AB', 'BC'), yard.drive('123456'), { offRouteM: 300 });
    expect(sources).not.toContain('off_road');
  });

  it('a whole trip beside the roads is not forced onto them', () => {
    const { path, sources } = match(yard.lines('AB', 'BC'), yard.drive('34', { noiseM: 2 }));
    expect(path).toEqual([]);
    expect(new Set(sources)).toEqual(new Set(['off_road']));
  });

  it('a missing road breaks the path, and says where', () => {
    const { roads, reasons, notices } = match(town.lines('AB', 'CD'), blind(town.drive('ABCD'), 20, 41));
    expect(roads).toBe('AB CD');
    expect(reasons[41]).toBe('no_connection');
    expect(notices.find(({ code }) => code === 'path-breaks').message).toMatch(/near 13\.40\d+, 52\.49\d+/);
  });

  it('a track with its axes swapped is refused', () => {
    const track = town.drive('1B3');
    expect(() => match(streets, { ...track, lonDeg: track.latDeg, latDeg: track.lonDeg })).toThrow(/swap/i);
  });
});
