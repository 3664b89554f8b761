import { Random } from '../../src/simulator/random';
import { Plane } from './course';
import { streetMap } from './maps';
import type { Street } from './streets';

// Invented maps, for the slice of the matrix that runs without the real layers.
const plane = new Plane({ lonDeg: 8.6, latDeg: 50.1 });
const street = (points: number[][], oneway = 0, motorway = false): Street => ({
  parts: [Float64Array.from(points.flatMap(([x, y]) => plane.toLonLat(x, y)))],
  oneway,
  motorway,
});

/** An uneven grid with gaps, one-way streets and dead ends. */
function town() {
  const random = new Random(1, 'town');
  const size = 14;
  const corners = Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => [190 * i + random.normal(18), 130 * j + random.normal(14)]),
  );
  const streets: Street[] = [];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const [here, east, north] = [corners[i][j], corners[i + 1]?.[j], corners[i][j + 1]];
      if (north && random.chance(0.85)) streets.push(street([here, north], [0, 0, 1, -1, 0][i % 5]));
      if (!east || random.chance(0.1)) continue;
      const middle = [(here[0] + east[0]) / 2, (here[1] + east[1]) / 2 + random.normal(8)];
      streets.push(street([here, middle]), street([middle, east]));
      if (random.chance(0.3)) streets.push(street([middle, [middle[0], middle[1] + random.between(35, 75)]]));
    }
  }
  return streets;
}

/** Gives the points of a line that winds eastwards, from one distance to another, `leftM` to its north. */
function winding(fromM: number, toM: number, leftM: number) {
  return Array.from({ length: (toM - fromM) / 100 + 1 }, (_, i) => {
    const x = fromM + 100 * i;
    return [x, 500 * Math.sin(x / 1700) + 120 * Math.sin(x / 610) + leftM];
  });
}

/** Two carriageways with a frontage road on each side, and a junction with ramps and a bridge every 3 km. */
function motorway() {
  const at = (x: number, leftM: number) => winding(x, x, leftM)[0];
  const streets = [street(winding(0, 24_000, -9), 1, true), street(winding(0, 24_000, 9), -1, true)];
  for (const side of [-1, 1]) streets.push(street(winding(0, 24_000, 70 * side)));
  for (let x = 500; x < 24_000; x += 3000) {
    streets.push(street([at(x, -70), at(x, 70)]));
    for (const side of [-1, 1])
      streets.push(street([at(x - 400, 9 * side), at(x, 70 * side), at(x + 400, 9 * side)], -side));
  }
  return streets;
}

/** Double track with crossovers, and a branch. */
function railway() {
  const at = (x: number, leftM: number) => winding(x, x, leftM)[0];
  const streets = [street(winding(0, 30_000, 0)), street(winding(0, 30_000, 4.5))];
  for (let x = 1000; x < 30_000; x += 4000)
    streets.push(street([at(x, 0), at(x + 100, 4.5)]), street([at(x + 200, 4.5), at(x + 300, 0)]));
  streets.push(street(winding(12_000, 22_000, 0).map(([x, y], i) => [x, y - 0.4 * i * i])));
  return streets;
}

export const DRAWN_MAPS = [
  streetMap('drawn-town', ['town'], town),
  streetMap('drawn-motorway', ['motorway'], motorway),
  streetMap('drawn-railway', ['railway'], railway),
];
