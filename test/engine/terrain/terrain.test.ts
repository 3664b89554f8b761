import { lonLatGrid, terrainHeightM } from '../../../src/engine/terrain/terrain';

const square = (westDeg, ...heights) => ({
  grids: [lonLatGrid({ westDeg, southDeg: 0, eastDeg: westDeg + 1, northDeg: 1 }, 2, 2, Float32Array.from(heights))],
});

it('interpolates bilinearly, with the first row in the north', () => {
  const terrain = square(0, 10, 20, 30, 80);
  expect([terrainHeightM(terrain, 0, 1), terrainHeightM(terrain, 1, 0)]).toEqual([10, 80]);
  expect(terrainHeightM(terrain, 0.25, 0.5)).toBeCloseTo((12.5 + 42.5) / 2, 9);
});

it('has no height outside, in a hole, or for no position', () => {
  const terrain = square(0, NaN, 20, 20, 20);
  for (const [lon, lat] of [
    [1.01, 0.5],
    [0.49, 0.51],
    [NaN, NaN],
  ])
    expect(terrainHeightM(terrain, lon, lat)).toBeNaN();
  expect(terrainHeightM(terrain, 0.51, 0.51)).toBeCloseTo(20, 9);
});

it.each([2, 40])('fills a hole from a later grid, among %i', (count) => {
  const others = Array.from({ length: count - 2 }, (_, i) => square(i + 2, i, i, i, i));
  const squares = [square(0, NaN, 1, 1, 1), ...others, square(0, 2, 2, 2, 2)];
  const terrain = { grids: squares.flatMap(({ grids }) => grids) };
  expect([terrainHeightM(terrain, 0.1, 0.9), terrainHeightM(terrain, 1, 0)]).toEqual([2, 1]);
});

it('reaches across the antimeridian', () => {
  expect(terrainHeightM(square(179.5, 0, 4, 0, 4), -179.75, 0.5)).toBeCloseTo(3, 9);
});
