import { distanceM } from '../../../../src/engine/geodesy/distance';
import { asciiMap, blind, match } from './ascii-map';

const city = asciiMap(`
  A-1-----------------B-------------------C-----------------2-D
                      |                   |
                      |                   |
                      |                   |
                      |                   |
                      E-------------------F-----------------3-G
`);
const onRoute = (lines, way, options = {}) => match(lines, city.drive(way, { noiseM: 3, ...options }), {}, 'route');

describe('one route', () => {
  it.each([[['ABEFG']], [['AB BE EFG']], [['AB', 'BEF', 'FG']]])('in order, %j, is measured as drawn', (roads) => {
    const { routeM } = onRoute(city.lines(...roads), 'EF', { noiseM: 0.5 }).positions;
    expect(routeM[20]).toBeCloseTo(400 + 200 + 200, -1);
  });

  it('in unordered parts is placed as well as in order', () => {
    const [ordered, unordered] = ['ABEFG', 'EF GF AB BE'].map((road) => onRoute(city.lines(road), '1BEF3'));
    expect(unordered.path).toHaveLength(1);
    expect(unordered.worstErrorM).toBeCloseTo(ordered.worstErrorM, 0);
  });

  it('in unordered features is not taken for several routes', () => {
    const { roads, routeName } = onRoute(city.lines('EF', 'FG', 'AB', 'BE'), '1BEF3');
    expect(roads).toBe('AB BE EF FG');
    expect(routeName).toBeUndefined();
  });

  it('in unordered parts may be left and rejoined', () => {
    const { sources, lines } = onRoute(city.lines('CD AB BC'), '1BEFC2');
    expect(sources[75]).toBe('off_road');
    expect(lines).toHaveLength(2);
  });

  it('in unordered parts is followed past a spur when the trip starts and ends in an outage', () => {
    const track = blind(blind(city.drive('1BEF3', { odometer: true }), 0, 70), -50);
    city.place('X', 'F', 0, -60).place('Y', 'B', 0, 60);
    expect(match(city.lines('EF GF AB BE FX BY'), track, {}, 'route').worstErrorM).toBeLessThan(20);
  });

  it.each(['ABCD', 'CD AB BC'])('%s is rejoined in an outage, by the odometer', (road) => {
    const track = blind(city.drive('1BEFC2', { odometer: true }), 90, -10);
    const { positions, sources } = match(city.lines(road), track, {}, 'route');
    expect(sources[80]).toBe('off_road');
    expect(sources.at(-30)).toBe('odometer');
    expect(distanceM(...track.truth.at(-30), positions.lonDeg.at(-30), positions.latDeg.at(-30))).toBeLessThan(5);
  });

  it.each([
    ['ABC', 'smooth'],
    ['ABC', 'live'],
    ['BC BA AB', 'smooth'],
  ])('%s holds a vehicle that outruns it at its end, and %s owns up to the error', (road, method) => {
    const track = blind(city.drive('1BC2', { odometer: true }), 60);
    const { positions } = match(city.lines(road), track, { method }, 'route');
    expect(distanceM(...city.lonLatOf('C'), positions.lonDeg.at(-1), positions.latDeg.at(-1))).toBeLessThan(5);
    expect(positions.sigmaM.at(-1)).toBeGreaterThan(360 / 2);
  });
});

describe('a layer of routes', () => {
  const shapes = city.lines(
    ['ABCD', { shape_id: 'east' }],
    ['DCBA', { shape_id: 'west' }],
    ['ABC', { shape_id: 'short' }],
    ['ABEFG', { shape_id: 'branch' }],
    ['GFEBA', { shape_id: 'back' }],
  );
  for (const { properties } of shapes.features) delete properties.id;

  it.each([
    ['12', 'east'],
    ['21', 'west'],
    ['1C', 'short'],
    ['1BEF3', 'branch'],
  ])('gives %s the route %s', (way, name) => {
    for (const intervalS of [1, 30])
      expect(onRoute(shapes, way, { intervalS })).toMatchObject({ routeName: name, roads: name });
  });

  it('matches a block of trips to each of its routes', () => {
    const { routeName, roads, sources } = onRoute(shapes, '1D.A.BEF3');
    expect(routeName.split(' + ').sort()).toEqual(['branch', 'east', 'west']);
    expect(roads).toBe('east west branch');
    expect(sources).not.toContain('off_road');
  });

  it('tells out from back although the two lines chain', () => {
    expect(onRoute(city.lines('ABCD', 'DCBA'), '21').routeName).toBe('DCBA');
  });

  it('uses a route against the way it is drawn when no other fits', () => {
    expect(onRoute(city.lines('ABCD', 'ABEFG'), '3FEB1')).toMatchObject({ routeName: 'ABEFG', roads: '-ABEFG' });
  });

  it.each(['ABCD', 'ABEFCD'])('tells long routes apart by a short loop that only one makes: %s', (way) => {
    const long = asciiMap('A----------B-C----------D', { scale: 40 });
    long.place('C', 'B', 150, 0).place('E', 'B', 0, -120).place('F', 'C', 0, -120);
    const lines = long.lines(['ABCD', { name: 'ABCD' }], ['ABEFCD', { name: 'ABEFCD' }]);
    const { routeName, worstErrorM } = match(lines, long.drive(way, { intervalS: 5, noiseM: 3 }), {}, 'route');
    expect(routeName).toContain(way);
    expect(worstErrorM).toBeLessThan(20);
  });

  it('takes features with one name for one route', () => {
    const line = (rte, dir) => ({ rte, dir, dir_desc: dir ? 'Inbound' : 'Outbound' });
    const lines = city.lines(['FG', line(9, 0)], ['ABEF', line(9, 0)], ['GFEBA', line(9, 1)], ['ABCD', line(4, 0)]);
    expect(onRoute(lines, '1BEF3')).toMatchObject({ routeName: '9, Outbound', roads: 'ABEF FG' });
  });
});
