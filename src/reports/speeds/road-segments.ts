import type { Division } from '../sums/breakdown';
import { alongAt } from '../motion/progress';
import { roadNameOf, type Road, type RoadLayer } from '../roads/road-layer';
import { roadPasses } from '../roads/road-passes';
import type { Observation } from '../service/observation';
import { Segment, segmentCount, type Drive } from './segment';

/** A pass over this much of a segment gives its speed. */
const LEAST_SHARE = 0.9;

function reversedPath(path: Float64Array): Float64Array {
  return path.map((_, i) => path[path.length - 2 - 2 * (i >> 1) + (i % 2)]);
}

/** The segments of roads, in each direction, for runs with no stops. */
export class RoadSegments {
  /** Those driven as drawn, and then the others. */
  private readonly ofRoad = new Map<Road, Segment[]>();

  constructor(
    private readonly layer: RoadLayer,
    private readonly division: Division,
  ) {}

  get segments(): Segment[] {
    return this.layer.roads.flatMap((road) => this.ofRoad.get(road)?.filter(Boolean) ?? []);
  }

  add({ result, progress, motion }: Observation, drive: Drive): void {
    const toAlongM = alongAt(progress);
    for (const { road, forward, fromM, toM, routeM, doubtful } of roadPasses(result, this.layer)) {
      const count = segmentCount(road.lengthM);
      const timeAt = (atM: number): number => {
        const share = (forward ? atM - fromM : toM - atM) / (toM - fromM);
        return motion.timeAt(toAlongM(routeM[0] + share * (routeM[1] - routeM[0])));
      };
      for (let n = 0; n < count; n++) {
        const [startM, endM] = [
          Math.max(fromM, (road.lengthM * n) / count),
          Math.min(toM, (road.lengthM * (n + 1)) / count),
        ];
        if (endM - startM < (LEAST_SHARE * road.lengthM) / count) continue;
        const [startMs, endMs] = (forward ? [startM, endM] : [endM, startM]).map(timeAt);
        const lengthM = ((endM - startM) * (routeM[1] - routeM[0])) / (toM - fromM);
        this.segmentOf(road, forward, n).add(
          { lengthM, startMs, arrivalMs: endMs, endMs, scheduledS: NaN, doubtful },
          drive,
        );
      }
    }
  }

  private segmentOf(road: Road, forward: boolean, n: number): Segment {
    const count = segmentCount(road.lengthM);
    const segments = this.ofRoad.get(road) ?? [];
    this.ofRoad.set(road, segments);
    const index = forward ? n : 2 * count - 1 - n;
    if (segments[index]) return segments[index];
    const [startM, endM] = [n, n + 1].map((cut) => (road.lengthM * cut) / count);
    const paths = road.draw(startM, endM);
    const values = {
      road_id: road.id,
      road_name: roadNameOf(road.feature.properties),
      direction: forward ? 'forward' : 'backward',
      from_m: forward ? startM : endM,
      to_m: forward ? endM : startM,
    };
    return (segments[index] = new Segment(values, forward ? paths : paths.map(reversedPath).reverse(), this.division));
  }
}
