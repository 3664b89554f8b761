import { pieceAt, turnRad } from '../polyline';
import { Random } from '../random';
import type { Scenario } from '../scenario';
import type { Block, Itinerary } from './streets';

/** Half the gap that a side street leaves in the frontage. */
const JUNCTION_GAP_M = 7;
const CORNER_RAD = 0.6;
const TOWER_SHARE = 0.12;
const TOWER_DEPTH_M = 45;
/** The walls are never so close that the bus would scrape them. */
const PAVEMENT_M = 4;

interface Wall {
  heightM: number;
  /** What a signal loses on reflection: little from glass and metal, much from brick. */
  lossDb: number;
}

/** A wall that faces along the street: the side of a tower, or the building that closes the view at a corner. */
export interface CrossWall extends Wall {
  atM: number;
  /** Its extent across the street, left being positive. */
  fromLeftM: number;
  toLeftM: number;
  /** 1 when it faces on along the course, -1 when it faces back. */
  facing: number;
}

const GAP: Wall = { heightM: 0, lossDb: Infinity };

/** The fronts of the buildings on one side, by distance along the course. */
class Frontage {
  private readonly startsM = [-Infinity];
  private readonly walls = [GAP];

  add(startM: number, wall: Wall): void {
    this.startsM.push(startM);
    this.walls.push(wall);
  }

  wallAt(measureM: number): Wall {
    return this.walls[pieceAt(this.startsM, measureM)];
  }
}

/** The buildings along a course, as if it were pulled straight. A street keeps its own on every trip. */
export class Buildings {
  private readonly left = new Frontage();
  private readonly right = new Frontage();
  private readonly halfWidthsM: number[] = [];
  private readonly crossWalls: CrossWall[] = [];
  private readonly crossWallsAtM: number[];

  constructor(
    private readonly course: Itinerary,
    private readonly scenario: Scenario,
  ) {
    const district = new Random(scenario.town.seed, 'districts').waves(1500);
    course.blocks.forEach((block, i) => {
      const { eastM, northM } = block.line.points[0];
      this.addBlock(block, i, scenario.town.buildingHeightM * Math.exp(0.25 * district(eastM, northM)));
    });
    this.crossWalls.sort((a, b) => a.atM - b.atM);
    this.crossWallsAtM = this.crossWalls.map(({ atM }) => atM);
  }

  /** `side` is 1 for the left and -1 for the right. */
  wallAt(side: number, measureM: number): Wall {
    return (side > 0 ? this.left : this.right).wallAt(measureM);
  }

  halfWidthM(measureM: number): number {
    return this.halfWidthsM[pieceAt(this.course.startsM, measureM)];
  }

  crossWallsNear(measureM: number, reachM: number): CrossWall[] {
    const first = pieceAt(this.crossWallsAtM, measureM - reachM);
    const last = pieceAt(this.crossWallsAtM, measureM + reachM);
    return this.crossWalls.slice(first, last + 1).filter(({ atM }) => Math.abs(atM - measureM) <= reachM);
  }

  private addBlock({ street, line }: Block, index: number, usualHeightM: number): void {
    const { town, laneOffsetM } = this.scenario;
    const random = new Random(town.seed, `buildings ${street.id}`);
    const wall = (heightM: number): Wall => ({ heightM, lossDb: random.between(2.5, 5.5) });
    const widthM = town.streetWidthM * random.between(0.8, 1.25) * (street.main ? 1 : 0.8);
    const halfWidthM = Math.max(widthM / 2, Math.abs(laneOffsetM) + PAVEMENT_M);
    this.halfWidthsM.push(halfWidthM);

    const startM = this.course.startsM[index];
    const endM = startM + line.lengthM;
    for (const side of [1, -1]) {
      const frontage = side > 0 ? this.left : this.right;
      // Each side of a block is built to its own height, and now and then it is a square or a garden.
      const sideHeightM = usualHeightM * (random.chance(0.07) ? 0.15 : Math.exp(random.normal(0.25)));
      for (let atM = startM + JUNCTION_GAP_M; atM < endM - JUNCTION_GAP_M;) {
        const nextM = Math.min(atM + random.between(30, 80), endM - JUNCTION_GAP_M);
        const isTower = random.chance(TOWER_SHARE);
        const front = wall(sideHeightM * (isTower ? random.between(1.8, 3) : random.between(0.85, 1.15)));
        frontage.add(atM, front);
        if (isTower) {
          const [fromLeftM, toLeftM] = [side * halfWidthM, side * (halfWidthM + TOWER_DEPTH_M)].sort((a, b) => a - b);
          this.crossWalls.push(
            { ...front, fromLeftM, toLeftM, atM, facing: -1 },
            { ...front, fromLeftM, toLeftM, atM: nextM, facing: 1 },
          );
        }
        atM = nextM;
      }
      frontage.add(Math.max(startM, endM - JUNCTION_GAP_M), GAP);
    }

    const next = this.course.blocks.at(index + 1);
    if (next && turnRad(line.headingRad(Infinity), next.line.headingRad(0)) > CORNER_RAD) {
      const across = { fromLeftM: -Infinity, toLeftM: Infinity };
      this.crossWalls.push({ ...wall(usualHeightM), ...across, atM: endM + halfWidthM, facing: -1 });
      this.crossWalls.push({ ...wall(usualHeightM), ...across, atM: endM - halfWidthM, facing: 1 });
    }
  }
}
