import type { Point } from '../plane';
import { between, PlaneLine, separationM } from '../polyline';
import { Random } from '../random';
import { blockOf, type Block, type Street } from './streets';

const HALF_HEIGHT_M = 1400;
const TILT_RAD = 0.3;
const VERTEX_SPACING_M = 45;
const NAMES =
  'Alder Birch Cedar Damson Elm Fern Gorse Hazel Ivy Juniper Kestrel Larch Maple Nettle Osier Poplar Quince Rowan Sorrel Thistle Vetch Willow Yarrow'.split(
    ' ',
  );

export interface Junction {
  /** Before the grid is bent, which is where the route is planned. */
  plain: Point;
  onMainRoads: boolean;
  exits: { block: Block; to: Junction }[];
}

interface StreetGrid {
  junctions: Junction[];
  streets: Street[];
}

interface GridLine {
  atM: number;
  main: boolean;
}

/** Unevenly spaced, with every third or fourth a main road. */
function gridLines(halfSpanM: number, random: Random): GridLine[] {
  const lines: GridLine[] = [];
  let untilMain = 1;
  for (let atM = -halfSpanM; atM <= halfSpanM; atM += random.between(85, 190)) {
    lines.push({ atM, main: untilMain === 0 });
    untilMain = untilMain === 0 ? Math.floor(random.between(2, 4)) : untilMain - 1;
  }
  return lines;
}

/** Bends the grid, so that districts lie at different angles and streets curve. */
function bending(random: Random): (plain: Point) => Point {
  const [wideEast, wideNorth, closeEast, closeNorth] = [4200, 4200, 1100, 1100].map((lengthM) => random.waves(lengthM));
  return ({ eastM, northM }) => {
    const xM = eastM + 150 * wideEast(eastM, northM) + 22 * closeEast(eastM, northM);
    const yM = northM + 150 * wideNorth(eastM, northM) + 22 * closeNorth(eastM, northM);
    return {
      eastM: xM * Math.cos(TILT_RAD) - yM * Math.sin(TILT_RAD),
      northM: xM * Math.sin(TILT_RAD) + yM * Math.cos(TILT_RAD),
    };
  };
}

/** An old town's streets: an uneven, bent grid with main roads, diagonal avenues, parks, dead ends and one-way streets. */
export function buildStreetGrid(halfWidthM: number, seed: number): StreetGrid {
  const random = new Random(seed, 'streets');
  const bend = bending(random);
  const parkland = random.waves(1300);
  const columns = gridLines(halfWidthM, random);
  const rows = gridLines(HALF_HEIGHT_M, random);
  const grid = columns.map((column) =>
    rows.map((row): Junction => {
      // Main roads run true, and side streets meet them a little out of line.
      const eastM = column.atM + (column.main ? 0 : random.between(-22, 22));
      const northM = row.atM + (row.main ? 0 : random.between(-22, 22));
      return { plain: { eastM, northM }, onMainRoads: column.main && row.main, exits: [] };
    }),
  );

  const streets: Street[] = [];
  const join = (from: Junction, to: Junction, name: string, main: boolean): void => {
    const middle = between(from.plain, to.plain, 0.5);
    if (!main && (random.chance(0.2) || parkland(middle.eastM, middle.northM) > 1.4)) return;
    const oneway = !main && random.chance(0.2);
    const [start, end] = oneway && random.chance(0.5) ? [to, from] : [from, to];
    const steps = Math.ceil(separationM(start.plain, end.plain) / VERTEX_SPACING_M);
    const points = Array.from({ length: steps }, (_, i) => bend(between(start.plain, end.plain, i / steps)));
    const street = { id: streets.length + 1, name, main, oneway, line: new PlaneLine([...points, bend(end.plain)]) };
    streets.push(street);
    start.exits.push({ block: blockOf(street, true), to: end });
    if (!oneway) end.exits.push({ block: blockOf(street, false), to: start });
  };
  const nameOf = (index: number, kind: string): string => `${NAMES[index % NAMES.length]} ${kind}`;
  columns.forEach((column, i) =>
    rows.forEach((row, j) => {
      if (i > 0) join(grid[i - 1][j], grid[i][j], nameOf(j, row.main ? 'Road' : 'Street'), row.main);
      if (j > 0) join(grid[i][j - 1], grid[i][j], nameOf(i, column.main ? 'Way' : 'Lane'), column.main);
    }),
  );
  for (let first = 2, avenue = 0; first < columns.length; first += 13, avenue++) {
    const slope = avenue % 2 === 0 ? 1 : -1;
    const firstRow = Math.floor(rows.length / 2) - 5 * slope;
    for (let step = 0; step < 10 && first + step + 1 < columns.length; step++) {
      const row = firstRow + slope * step;
      join(grid[first + step][row], grid[first + step + 1][row + slope], nameOf(5 * avenue, 'Avenue'), true);
    }
  }
  return { junctions: grid.flat(), streets };
}
