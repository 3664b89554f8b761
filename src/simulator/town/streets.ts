import { clamp } from '../../engine/clamp';
import type { Plane, Point } from '../plane';
import { pieceAt, PlaneLine } from '../polyline';

/** A street from one junction to the next. */
export interface Street {
  id: number;
  name: string;
  main: boolean;
  /** True when it may be driven only as drawn. */
  oneway: boolean;
  line: PlaneLine;
}

/** A street as it is driven: `line` runs in the direction of travel. */
export interface Block {
  street: Street;
  forward: boolean;
  line: PlaneLine;
}

export function blockOf(street: Street, forward: boolean): Block {
  return { street, forward, line: forward ? street.line : new PlaneLine([...street.line.points].reverse()) };
}

/** A place on a course, which stays the same place on another course over that block. */
export interface Spot {
  block: Block;
  alongM: number;
}

/** Blocks driven one after another. */
export class Itinerary {
  readonly line: PlaneLine;
  /** Where each block starts. */
  readonly startsM: number[] = [];

  constructor(readonly blocks: Block[]) {
    const points: Point[] = [blocks[0].line.points[0]];
    let lengthM = 0;
    for (const { line } of blocks) {
      this.startsM.push(lengthM);
      lengthM += line.lengthM;
      for (let i = 1; i < line.points.length; i++) points.push(line.points[i]);
    }
    this.line = new PlaneLine(points);
  }

  /** The spot nearest a measure that is `clearM` from the junctions, where the block is long enough. */
  spotAt(measureM: number, clearM: number): Spot {
    const index = pieceAt(this.startsM, measureM);
    const block = this.blocks[index];
    const marginM = Math.min(clearM, block.line.lengthM / 2);
    return { block, alongM: clamp(measureM - this.startsM[index], marginM, block.line.lengthM - marginM) };
  }

  /** Undefined when this course does not pass the spot. */
  measureOf({ block, alongM }: Spot): number | undefined {
    const index = this.blocks.indexOf(block);
    return index < 0 ? undefined : this.startsM[index] + alongM;
  }
}

export interface Town {
  plane: Plane;
  streets: Street[];
  /** The published route. */
  route: Itinerary;
  /** What the bus drives: the route, or the route with a detour. */
  driven: Itinerary;
}
