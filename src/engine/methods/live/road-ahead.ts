import { arcLengthM } from '../../roads/network/graph';
import type { Network } from '../../roads/network/network';
import type { Route } from '../../roads/route/route';
import { Course } from '../../search/course';
import { drawCourse, type DrawnCourse } from '../../search/draw-course';
import type { Hypothesis } from '../../search/front';
import { driveOn, type Fork } from '../../search/onward';
import { lastAtOrBelow } from '../../search-sorted';
import type { Settings } from '../../settings/table';

/** Enough behind to round the last corner, and enough ahead not to be drawn again at every step. */
const BEHIND_M = 40;
const AHEAD_M = 400;
const RENEWED_WITHIN_M = 150;

/** The line that a live filter runs along: the road of the best hypothesis, and its likeliest way on. */
export class RoadAhead {
  readonly route: Route;
  /** Added to the route's centre distance, it gives `route_m`. */
  readonly originM: number;

  private constructor(
    private readonly course: Course,
    drawn: DrawnCourse,
    /** The `route_m` at which the course counts 0. */
    private readonly zeroM: number,
    /** With their distances as `route_m`. */
    readonly choices: Fork[],
  ) {
    this.route = drawn.route;
    this.originM = zeroM - drawn.toCentreM(0);
  }

  static of(
    network: Network,
    start: Pick<Hypothesis, 'arc' | 'intoM' | 'previousArc' | 'measureM'>,
    settings: Settings,
    passed: Fork[] = [],
  ): RoadAhead | undefined {
    const { arc, intoM, previousArc, measureM } = start;
    const course = new Course(network, arc, intoM);
    const { spans, choices } = driveOn(network, { arc, intoM, wantedM: AHEAD_M, guessM: Infinity, backward: false });
    const lengthM = arcLengthM(network.graph, arc);
    const behind = [
      { network, arc: arc ^ 1, fromM: lengthM - intoM, toM: Math.min(lengthM, lengthM - intoM + BEHIND_M) },
    ];
    if (intoM < BEHIND_M && previousArc >= 0 && previousArc !== (arc ^ 1)) {
      behind.push({
        network,
        arc: previousArc ^ 1,
        fromM: 0,
        toM: Math.min(BEHIND_M, arcLengthM(network.graph, previousArc)),
      });
    }
    course.append(spans);
    course.prepend(behind);
    const drawn = drawCourse(course, settings);
    const ahead = choices.map(({ afterM, odds }) => ({ afterM: measureM + afterM, odds }));
    return drawn && new RoadAhead(course, drawn, measureM, [...passed, ...ahead]);
  }

  /** Whether a hypothesis lies on it, at the same `route_m`. */
  holds(network: Network, { arc, intoM, measureM }: Hypothesis): boolean {
    return !Number.isNaN(this.course.passM(network, arc, intoM, measureM - this.zeroM, 1, 0));
  }

  legAt(measureM: number): { roadId: string; forward: boolean } {
    const { line, shape, vertexCentreM, centreLengthM, closed } = this.route;
    const centreM = measureM - this.originM;
    const withinLapM = closed ? centreM - Math.floor(centreM / centreLengthM) * centreLengthM : centreM;
    const passed = lastAtOrBelow(vertexCentreM, withinLapM, 0, vertexCentreM.length - 2);
    const segment = shape.reversed ? vertexCentreM.length - 2 - passed : passed;
    const { roadId, forward } = line.legs.find(({ lastVertex }) => lastVertex > segment) ?? line.legs[0];
    return { roadId, forward: forward !== shape.reversed };
  }

  /** Itself, or one drawn further on when a vehicle at `measureM` nears its end. `seenM` is where it was last seen. */
  renewedAt(measureM: number, seenM: number, settings: Settings): RoadAhead {
    const { course } = this;
    const courseM = measureM - this.zeroM;
    if (course.endM - courseM > RENEWED_WITHIN_M || course.endM < AHEAD_M - 1) return this;
    const span = course.spanAt(courseM);
    const { network, arc } = course.spans[span];
    const intoM = course.intoM(span, courseM);
    const start = {
      arc,
      intoM,
      previousArc: course.spans[span - 1]?.arc ?? -1,
      measureM: Math.min(measureM, this.zeroM + course.endM),
    };
    const passed = this.choices.filter(({ afterM }) => afterM > seenM && afterM < start.measureM);
    // The choices that are behind count as one, so that a long outage holds no more of them.
    const odds = passed.reduce((product, choice) => product * (1 + choice.odds), 1) - 1;
    return (
      RoadAhead.of(network, start, settings, passed.length > 0 ? [{ afterM: passed[0].afterM, odds }] : []) ?? this
    );
  }
}
