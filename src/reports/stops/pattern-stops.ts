import { distanceM, wrapDeg } from '../../engine/geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../engine/geodesy/ellipsoid';
import { passesNear, placeAt, type DrivenFoot, type MeasuredLine } from '../geometry/driven-line';
import { ZONE_M } from '../motion/motion';
import { strideMOf } from '../motion/pace';
import { BORROWED, followsLine, stepAt, type TripProgress } from '../motion/progress';
import { awayM, type Stand } from '../motion/stands';
import { courseOf, PASS_RISE_M } from '../timetable/course';
import { chooseInOrder, type Placing } from '../timetable/in-order';
import type { Pattern, StopPlace } from '../timetable/timetable';
import { LONGEST_GAP_S, TERMINAL_M, type Approach, type Miss } from './call';
import { ORDERED_RADIUS_M } from './choose-calls';

/** A stop this far from the way was still served, if the vehicle stood beside it. */
const STOOD_RADIUS_M = 100;
/** No time is given for a stop further than this from every position and line. */
const FURTHEST_M = 300;
/** Directions are compared over this distance before and after a stop. */
const HEADING_SPAN_M = 20;

type Option = Placing & Pick<Approach, 'leftM' | 'fellShort'>;

const apartM = (stop: StopPlace, [lonDeg, latDeg]: [number, number]): number =>
  distanceM(stop.lonDeg, stop.latDeg, lonDeg, latDeg);

/** East and north, of length 1 on a straight and shorter round a bend. */
function headingAt(line: MeasuredLine, atM: number): [number, number] {
  const [from, to] = [placeAt(line, atM - HEADING_SPAN_M), placeAt(line, atM + HEADING_SPAN_M)];
  return [
    (wrapDeg(to[0] - from[0]) * metresPerDegreeLon(to[1])) / (2 * HEADING_SPAN_M),
    ((to[1] - from[1]) * metresPerDegreeLat(to[1])) / (2 * HEADING_SPAN_M),
  ];
}

/** Finds where one trip's way serves the stops of its pattern. */
class StopFinder {
  private readonly strideM: number;

  constructor(
    private readonly pattern: Pattern,
    private readonly progress: TripProgress,
    private readonly stands: Stand[],
  ) {
    this.strideM = strideMOf(progress);
  }

  optionsFor(index: number): Option[] {
    const { stops } = this.pattern;
    const { lonDeg, latDeg } = stops[index];
    const isTerminal = index === 0 || index === stops.length - 1;
    const feet = passesNear(this.progress.way, lonDeg, latDeg, FURTHEST_M, PASS_RISE_M);
    const passes = feet.flatMap((foot) => this.passing(index, foot) ?? []);
    return isTerminal ? [...passes, ...this.nearTerminal(index, feet)] : passes;
  }

  private passing(index: number, foot: DrivenFoot): Option | undefined {
    const { points, alongM, way } = this.progress;
    const { routeM: atM, leftM, beyondM } = foot;
    const to = stepAt(this.progress, atM);
    const stoodS = Math.max(0, ...this.stands.map((stand) => (awayM(stand, atM) <= ZONE_M ? stand.durationS : 0)));
    // A straight line between positions cuts corners.
    const cutM = to === 0 || followsLine(points, to) ? 0 : Math.min(atM - alongM[to - 1], alongM[to] - atM);
    const radiusM = Math.max(ORDERED_RADIUS_M + cutM, stoodS > 0 ? STOOD_RADIUS_M : 0);
    if (foot.distanceM > radiusM || Math.abs(beyondM) > ZONE_M) return undefined;

    const { line, stopM, drawnFrom } = courseOf(this.pattern);
    const [driven, drawn] = [headingAt(way, atM), headingAt(line, stopM[index])];
    const isOpposite = drawnFrom === 'shape' && driven[0] * drawn[0] + driven[1] * drawn[1] < -0.7;
    if (isOpposite && stoodS === 0) return undefined;
    const isBorrowed = points[to].row === BORROWED && points[Math.max(0, to - 1)].row === BORROWED;
    const gain =
      1 - foot.distanceM / (2 * FURTHEST_M) + 0.03 * Math.log1p(stoodS) - (isBorrowed || isOpposite ? 0.2 : 0);
    return { atM, leftM, gain };
  }

  /** A stand in the terminal's surroundings, or positions that end within a stride of its stop. */
  private nearTerminal(index: number, feet: DrivenFoot[]): Option[] {
    const { stops } = this.pattern;
    const [stop, neighbour, outward] = index === 0 ? [stops[0], stops[1], -1] : [stops[index], stops[index - 1], 1];
    const stood = this.stands.flatMap(({ fromM, toM, durationS }) => {
      const place = placeAt(this.progress.way, (fromM + toM) / 2);
      const stopM = apartM(stop, place);
      const gain = 0.4 - stopM / (10 * TERMINAL_M) + 0.01 * Math.log1p(durationS);
      return stopM <= Math.min(TERMINAL_M, apartM(neighbour, place)) ? { atM: (fromM + toM) / 2, gain } : [];
    });
    const extended = feet
      .filter((foot) => foot.beyondM * outward > 0 && foot.distanceM <= Math.max(this.strideM, ORDERED_RADIUS_M))
      .map((foot) => ({ atM: foot.routeM + outward * foot.distanceM, gain: 0.25 }));
    return [...stood, ...extended].map((option) => ({ ...option, leftM: NaN, fellShort: true }));
  }
}

/** True when the vehicle went some way unseen between two distances. */
export function hasGap({ points, alongM }: TripProgress, fromM: number, toM: number): boolean {
  return points.some(
    ({ timeMs }, i) =>
      timeMs - points[i - 1]?.timeMs > 1000 * LONGEST_GAP_S &&
      Math.min(toM, alongM[i]) - Math.max(fromM, alongM[i - 1]) > TERMINAL_M,
  );
}

/** The pattern's stops in their order: those that the way serves, and the rest. */
export function findPatternStops(
  pattern: Pattern,
  progress: TripProgress,
  stands: Stand[],
): { approaches: Approach[]; misses: Miss[] } {
  const { stops, routeId, directionId } = pattern;
  const finder = progress.way.routeM.length > 1 ? new StopFinder(pattern, progress, stands) : undefined;
  const { stopM } = courseOf(pattern);
  const chosen = chooseInOrder(
    stops.map((_, index) => finder?.optionsFor(index) ?? []),
    stopM,
  );
  // Being at a terminal is neither a departure nor an arrival, until the vehicle has served another stop.
  if (chosen.filter(Boolean).length === 1) chosen[0] = chosen[chosen.length - 1] = undefined;
  const approaches: Approach[] = [];
  chosen.forEach((option, index) => {
    if (!option) return;
    const atM = Math.max(option.atM, approaches.at(-1)?.atM ?? -Infinity);
    const terminal = index === 0 ? 'first' : index === stops.length - 1 ? 'last' : undefined;
    const { leftM, fellShort } = option;
    approaches.push({ stop: stops[index], index, routeId, directionId, atM, leftM, fellShort, terminal });
  });

  // Where the vehicle was seen well before its first call, or well after its last, it did not merely go unrecorded.
  const [first, last] = [approaches.at(0), approaches.at(-1)];
  const wasSeen = (index: number): boolean => {
    if (!first || !last) return false;
    const [before, after] = [
      approaches.findLast((each) => each.index < index),
      approaches.find((each) => each.index > index),
    ];
    if (hasGap(progress, before?.atM ?? 0, after?.atM ?? Infinity)) return false;
    if (index < first.index) return first.atM > stopM[first.index] - stopM[first.index - 1] + TERMINAL_M;
    const onwardM = progress.alongM[progress.alongM.length - 1] - last.atM;
    return index < last.index || onwardM > stopM[last.index + 1] - stopM[last.index] + TERMINAL_M;
  };
  const misses = stops.flatMap((stop, index) => (chosen[index] ? [] : { stop, index, skipped: wasSeen(index) }));
  return { approaches, misses };
}
