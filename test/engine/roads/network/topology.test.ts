import { asciiMap, match } from './ascii-map';

const crossroads = () =>
  asciiMap(`
                 N
                 2
                 |
                 |
    W--1---------X---------3--E
                 |
                 |
                 4
                 S
  `);

/** With one fix on each side, only the topology can join them. */
const sparse = (map, way) => map.drive(way, { intervalS: 1000 });
function isJoined(map, lines, way, settings = {}) {
  const result = match(lines, sparse(map, way), settings);
  return result.lines.length === 1 && result.path.length > 1;
}

describe('lines join', () => {
  it('at a shared vertex inside both', () => {
    const map = crossroads();
    expect(match(map.lines('WXE', 'NXS'), sparse(map, '1X2')).roads).toBe('WXE -NXS');
  });

  it.each([
    ['ends on the side of another', 0],
    ['stops just short', 1.5],
    ['stops 8 m short', 8],
    ['overshoots', -6],
  ])('where one %s', (_, northM) => {
    const map = crossroads().place('T', 'X', 0, northM);
    const { roads, lines, worstErrorM } = match(map.lines('WE', 'NT'), map.drive('1X2'));
    expect(roads).toBe('WE -NT');
    expect(lines).toHaveLength(1);
    expect(worstErrorM).toBeLessThan(10);
  });

  it.each([
    ['a gap', 0.6],
    ['an overlap', -25],
  ])('across %s at a tile edge', (_, eastM) => {
    const map = crossroads().place('Y', 'X', eastM, 0.2);
    const { roads, path } = match(map.lines('WX', 'YE'), map.drive('13'));
    expect(roads).toBe('WX YE');
    expect(path[1].endRouteM - path[0].startRouteM).toBeCloseTo(400, -1);
  });

  it('across a wide gap only with a wider tolerance', () => {
    const map = crossroads().place('Y', 'X', 30, 0);
    const islands = (settings) =>
      match(map.lines('WX', 'YE'), map.drive('13'), settings).notices.filter(({ code }) => code === 'network-islands');
    expect(islands({})).toMatchObject([{ level: 'warning', message: expect.stringContaining('230 m at') }]);
    expect(islands({ joinToleranceM: 5 })).toEqual([]);
  });

  it('whatever the order and direction of their parts', () => {
    const map = crossroads();
    expect(match(map.lines('XE SX WX', 'NX'), map.drive('1X2')).roads).toBe('XE SX WX -NX');
  });
});

describe('lines that cross without a vertex', () => {
  const map = crossroads();

  it('allow a turn that the track makes', () => {
    const { roads, lines } = match(map.lines('WE', 'NS'), map.drive('1X4', { noiseM: 3 }));
    expect(roads).toBe('WE NS');
    expect(lines).toHaveLength(1);
  });

  it('can be declared bridges', () => {
    expect(isJoined(map, map.lines('WE', 'NS'), '1X4', { crossings: 'separate' })).toBe(false);
    expect(isJoined(map, map.lines('WE', 'NS'), '1X4', { crossings: 'join' })).toBe(true);
  });

  it('lose to a loop ramp when no fix shows which was taken', () => {
    const ramp = crossroads().place('P', 'X', 40, 0).place('Q', 'X', 40, 30).place('R', 'X', 0, 30);
    const lines = ramp.lines('WPE', 'NRS', 'PQR');
    // Side streets that meet at vertices show that this layer marks its junctions.
    for (const [i, name] of [...'abcdefgh'].entries())
      ramp.place(name, 'E', 50 * (i + 1), 0).place(String.fromCharCode(107 + i), name, 0, 99);
    lines.features.push(...ramp.lines('Eabcdefgh', 'ak', 'bl', 'cm', 'dn', 'eo', 'fp', 'gq').features);
    expect(match(lines, sparse(ramp, '1PQR4')).roads).toBe('WPE PQR NRS');
    expect(match(lines, sparse(ramp, '1PQR4'), { crossings: 'join' }).roads).toBe('WPE NRS');
  });
});

describe('levels', () => {
  const map = crossroads();
  const overpass = map.lines(['WX', { z: 0 }], ['XE', { z: null }], ['NX', { z: 1 }], ['XS', { z: '1' }]);

  it('keep an overpass apart although its lines share an end', () => {
    expect(isJoined(map, overpass, '1X4')).toBe(true);
    expect(isJoined(map, overpass, '1X4', { levelField: 'z' })).toBe(false);
  });

  it('let a bridge come down to the road at its end', () => {
    expect(isJoined(map, map.lines(['WXE', { z: 0 }], ['NX', { z: 1 }]), '1X2', { levelField: 'z' })).toBe(true);
  });

  it('can be given for each end', () => {
    const ends = (from, to) => ({ F_ZLEV: from, T_ZLEV: to });
    const lines = map.lines(['WX', ends(0, 0)], ['XE', ends(0, 0)], ['NX', ends(0, 1)], ['XS', ends(1, 0)]);
    const settings = { levelField: 'f_zlev, t_zlev' };
    expect(isJoined(map, lines, '1X4', settings)).toBe(false);
    expect(isJoined(map, lines, '2X4', settings)).toBe(true);
  });
});

describe('duplicates', () => {
  it('give the feature that covers most of the drive', () => {
    const map = crossroads();
    expect(match(map.lines('WX', 'WXS', 'WXE', 'XE', 'EXW'), map.drive('13')).roads).toBe('WXE');
  });

  it('give the one that is open in that direction', () => {
    const map = crossroads();
    expect(match(map.lines(['WE', { oneway: 1 }], ['EW', { oneway: 1 }]), map.drive('31')).roads).toBe('EW');
  });

  it('may be digitised a little apart', () => {
    const map = crossroads().place('a', 'W', 0, 1).place('b', 'X', -70, -1).place('c', 'X', 1, 1);
    expect(match(map.lines('WXE', 'abcS'), map.drive('1X4', { noiseM: 3 })).roads).toBe('abcS');
  });
});

describe('useless features', () => {
  const map = crossroads();

  it('are passed over', () => {
    const lines = map.lines('X', 'XX', 'WWXXE');
    lines.features.push({ parts: [], properties: { id: 'empty' } });
    expect(match(lines, map.drive('13')).roads).toBe('WWXXE');
  });

  it.each(['roads', 'route'] as const)('are refused as %s when there is nothing else', (role) => {
    expect(() => match(map.lines('X', 'XX'), map.drive('13'), {}, role)).toThrow(/no line with any length/);
  });
});
