import { Canyon } from '../../src/simulator/sky/canyon';

/** An endless street, 20 m wide. The antenna is 2 m up. */
function street(leftHeightM, rightHeightM, crossWalls = []) {
  return {
    halfWidthM: () => 10,
    wallAt: (side) => ({ heightM: side > 0 ? leftHeightM : rightHeightM, lossDb: 5 }),
    crossWallsNear: () => crossWalls,
  };
}
const HALF = Math.SQRT1_2;
const leftAt45 = { along: 0, left: HALF, up: HALF };

describe('rays in a canyon', () => {
  it('sees straight along the street, however tall its sides', () => {
    const [strongest] = new Canyon(street(100, 100), 0, 0).arrivals({ along: HALF, left: 0, up: HALF });
    expect(strongest).toMatchObject({ extraM: 0, lossDb: 0 });
  });

  it('hears a hidden satellite off the opposite wall, late by 2·d·cos(elevation)', () => {
    const [strongest, ...others] = new Canyon(street(30, 30), 0, 5).arrivals(leftAt45);
    expect(strongest.extraM).toBeCloseTo(2 * 15 * HALF);
    expect(strongest.lossDb).toBe(5);
    expect(others.at(-1).lossDb).toBeGreaterThan(30);
  });

  it('needs a second bounce in a deeper street, which mirrors the antenna by twice the width', () => {
    const [strongest] = new Canyon(street(45, 45), 0, 0).arrivals(leftAt45);
    expect(strongest.extraM).toBeCloseTo(40 * HALF);
    expect(strongest.lossDb).toBe(10);
  });

  it('has only diffraction when there is no wall opposite', () => {
    const arrivals = new Canyon(street(13, 0), 0, 0).arrivals(leftAt45);
    expect(arrivals).toHaveLength(1);
    expect(arrivals[0].extraM).toBeCloseTo(Math.hypot(10, 11) - 21 * HALF);
  });

  it('hears a satellite behind from a wall ahead, as if it were ahead', () => {
    const wall = { atM: 40, facing: -1, fromLeftM: -10, toLeftM: 10, heightM: 50, lossDb: 3 };
    const [, echo] = new Canyon(street(0, 0, [wall]), 0, 0).arrivals({ along: -HALF, left: 0, up: HALF });
    expect(echo.extraM).toBeCloseTo(2 * 40 * HALF);
    expect(echo.from.along).toBeCloseTo(HALF);
  });
});
