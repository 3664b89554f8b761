import Flatbush from 'flatbush';
import type { LineFeature, LineSet, Properties } from '../../engine/features';
import { boundsOf, joinBounds, padBounds, type Bounds } from '../../engine/geodesy/bounds';
import { groupBy } from '../../engine/group-by';
import { roadIdsOf } from '../../engine/roads/network/fields';
import { measuredLine, passesNear, visitPart, type DrivenFoot, type MeasuredLine } from '../geometry/driven-line';
import { Pen } from '../geometry/pen';

/** Usual field names, best first, in lower case and without separators. */
const NAME_FIELDS = /^(fullname|fullstname|streetname|roadname|stname|name|street|strname|label|nom|nombre|naam)$/;

export function roadNameOf(properties: Properties): string | null {
  for (const [field, cell] of Object.entries(properties)) {
    if (typeof cell === 'string' && cell.trim() && NAME_FIELDS.test(field.toLowerCase().replace(/[^a-z]/g, '')))
      return cell.trim();
  }
  return null;
}

/** A feature of a line layer, measured as it is drawn, one part after another. */
export class Road {
  private measured?: MeasuredLine[];

  constructor(
    readonly id: string,
    readonly feature: LineFeature,
  ) {}

  get parts(): MeasuredLine[] {
    let startM = 0;
    return (this.measured ??= this.feature.parts
      .filter((part) => part.length >= 4)
      .map((part) => {
        const line = measuredLine(part);
        line.routeM.forEach((atM, i) => (line.routeM[i] = startM + atM));
        startM = line.routeM[line.routeM.length - 1];
        return line;
      }));
  }

  get lengthM(): number {
    return this.parts.at(-1)?.routeM.at(-1) ?? 0;
  }

  feetNear(lonDeg: number, latDeg: number, radiusM: number): DrivenFoot[] {
    return this.parts.flatMap((part) => passesNear(part, lonDeg, latDeg, radiusM, radiusM / 2));
  }

  draw(fromM = 0, toM = this.lengthM): Float64Array[] {
    const pen = new Pen(false);
    for (const part of this.parts) {
      const [startM, endM] = [Math.max(fromM, part.routeM[0]), Math.min(toM, part.routeM[part.routeM.length - 1])];
      if (startM < endM) visitPart(part, startM, endM, pen);
      pen.lift();
    }
    return pen.finish().paths;
  }
}

/** The roads of a layer, by the ids that matching gives them, and by place. */
export class RoadLayer {
  readonly roads: Road[];
  private readonly byId: Map<string, Road[]>;
  private tree?: Flatbush;

  constructor(lines: LineSet, idField: string) {
    const ids = roadIdsOf(lines, idField, () => undefined);
    this.roads = lines.features.map((feature, i) => new Road(ids[i], feature));
    this.byId = groupBy(this.roads, ({ id }) => id);
  }

  /** Ids need not be unique. */
  withId(id: string): Road[] {
    return this.byId.get(id) ?? [];
  }

  near(lonDeg: number, latDeg: number, radiusM: number): Road[] {
    const box = padBounds({ westDeg: lonDeg, southDeg: latDeg, eastDeg: lonDeg, northDeg: latDeg }, radiusM);
    this.tree ??= treeOf(this.roads);
    return this.tree.search(box.westDeg, box.southDeg, box.eastDeg, box.northDeg).map((i) => this.roads[i]);
  }
}

function treeOf(roads: Road[]): Flatbush {
  const tree = new Flatbush(roads.length);
  const nowhere: Bounds = { westDeg: 0, southDeg: -90, eastDeg: 0, northDeg: -90 };
  for (const { parts } of roads) {
    const boxes = parts.flatMap(({ lonDeg, latDeg }) => boundsOf(lonDeg, latDeg) ?? []);
    const box = boxes.length > 0 ? boxes.reduce(joinBounds) : nowhere;
    tree.add(box.westDeg, box.southDeg, box.eastDeg, box.northDeg);
  }
  tree.finish();
  return tree;
}
