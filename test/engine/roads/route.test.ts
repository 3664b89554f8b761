import { findFeet } from '../../../src/engine/roads/route/feet';
import { Place, Route } from '../../../src/engine/roads/route/route';
import { BLOCK, lonLat, toPlane } from '../made-up-drive';

function routeOf(points, shape = {}) {
  const line = { lonLatDeg: Float64Array.from(points.flatMap((point) => lonLat(point))), legs: [] };
  return new Route(line, { reversed: false, laneOffsetM: 0, roundingM: 0, mayLoop: true, ...shape });
}

function pointAt(route, alongM) {
  const { lonDeg, latDeg } = route.locate(alongM, new Place());
  return toPlane(lonDeg, latDeg);
}

const pointsOf = (route) => Array.from({ length: Math.floor(route.lengthM) }, (_, alongM) => pointAt(route, alongM));
// prettier-ignore
const LEFT_TURN = [[0, 0], [100, 0], [100, 100]];

describe('the lane-offset route', () => {
  it.each([
    [5, 190],
    [-5, 200 + 2.5 * Math.PI],
  ])('%s m to the left of a left turn is %s m long, and keeps its distance', (laneOffsetM, lengthM) => {
    const route = routeOf(LEFT_TURN, { laneOffsetM });
    const centre = routeOf(LEFT_TURN);
    expect(Math.abs(route.lengthM - lengthM)).toBeLessThan(0.7);
    for (const point of pointsOf(route)) {
      const [foot] = findFeet(centre, ...lonLat(point), { fromM: 0, toM: Infinity, marginM: 0 });
      expect(Math.abs(foot.distanceM - 5)).toBeLessThan(0.5);
    }
    expect(route.toCentreM(route.lengthM - 20)).toBeCloseTo(180, 1);
  });

  it('changes side with the direction of travel', () => {
    expect(pointAt(routeOf(LEFT_TURN, { laneOffsetM: 5 }), 50)[1]).toBeCloseTo(5, 2);
    expect(pointAt(routeOf(LEFT_TURN, { laneOffsetM: 5, reversed: true }), 50)[0]).toBeCloseTo(105, 2);
  });

  it.each([5, -5])('goes round the tip of a U-turn, %s m aside', (laneOffsetM) => {
    // prettier-ignore
    const route = routeOf([[0, 0], [100, 0], [20, 0]], { laneOffsetM });
    expect(route.lengthM).toBeCloseTo(180 + 5 * Math.PI, 0);
    expect(pointAt(route, 100 + 2.5 * Math.PI)[0]).toBeCloseTo(105, 0);
    expect(pointAt(route, route.lengthM - 30)[1]).toBeCloseTo(-laneOffsetM, 1);
  });

  it('makes no loop inside a bend that is tighter than the offset', () => {
    const bend = Array.from({ length: 10 }, (_, i) => [100 + 2 * Math.sin(i / 5.73), 2 - 2 * Math.cos(i / 5.73)]);
    const route = routeOf([[0, 0], ...bend, [102, 100]], { laneOffsetM: 5 });
    expect(Math.abs(route.turnRad(0, route.lengthM) - Math.PI / 2)).toBeLessThan(0.01);
    expect(Math.max(...pointsOf(route).map(([eastM]) => eastM))).toBeLessThan(97.2);
  });

  it('is not cut where it crosses itself', () => {
    // prettier-ignore
    const route = routeOf([[0, 0], [200, 0], [200, 100], [100, 100], [100, -100]], { laneOffsetM: 5 });
    expect(Math.abs(route.lengthM - 570)).toBeLessThan(2);
    expect(findFeet(route, ...lonLat([105, 5]), { fromM: 0, toM: Infinity, marginM: 3 })).toHaveLength(2);
  });

  it('rounds a corner as a Gaussian does, and leaves its ends in place', () => {
    const route = routeOf(LEFT_TURN, { roundingM: 5 });
    const [eastM, northM] = pointAt(route, route.lengthM / 2);
    // The mean of a half-normal, σ/√(2π), in each axis.
    expect(Math.abs(100 - eastM - 2)).toBeLessThan(0.2);
    expect(Math.abs(northM - 2)).toBeLessThan(0.2);
    expect(pointAt(route, route.lengthM)[1]).toBeCloseTo(100, 3);
  });

  it('goes round a closed line, and holds at the ends of an open one', () => {
    const loop = routeOf(BLOCK);
    expect(pointAt(loop, loop.lengthM + 100)[0]).toBeCloseTo(100, 0);
    expect(loop.toCentreM(2 * loop.lengthM + 100)).toBeCloseTo(3700, 0);
    expect(pointAt(routeOf(LEFT_TURN), 500)[1]).toBeCloseTo(100, 3);
  });

  it('measures true metres on a line of 1,113 km', () => {
    // The meridian arc from 50° to 60° north on WGS 84.
    const vertices = Array.from({ length: 101 }, (_, i) => [10, 50 + i / 10]).flat();
    const route = new Route(
      { lonLatDeg: Float64Array.from(vertices), legs: [] },
      { reversed: false, laneOffsetM: 0, roundingM: 5, mayLoop: true },
    );
    expect(Math.abs(route.lengthM - 1_113_225.8)).toBeLessThan(2);
  });
});
