import type { Division } from '../sums/breakdown';
import { visitPart } from '../geometry/driven-line';
import { Pen } from '../geometry/pen';
import { compareLines, type LineStop } from '../service/lines';
import type { LineCall, Observation } from '../service/observation';
import { courseOf, stopTimesOf } from '../timetable/course';
import { Segment, segmentCount, type Drive } from './segment';

/** The segments from one stop to the next. */
export class StopSegments {
  private readonly links = new Map<LineStop, Map<LineStop, Segment[]>>();

  constructor(private readonly division: Division) {}

  get segments(): Segment[] {
    return [...this.links]
      .sort((a, b) => compareLines(a[0], b[0]))
      .flatMap(([, onward]) => [...onward.values()].flat());
  }

  add(observation: Observation, drive: Drive): void {
    const { calls, misses, motion, service } = observation;
    const times = service.scheduled && stopTimesOf(service.scheduled);
    const stopM = service.pattern && courseOf(service.pattern).stopM;
    const isLinked = (from: LineCall, to?: LineCall): boolean => {
      if (!to || from.lineStop.line !== to.lineStop.line || from.lineStop === to.lineStop) return false;
      return stopM ? to.index === from.index + 1 : !misses.some(({ after }) => after === from.stop);
    };
    calls.slice(1).forEach((to, i) => {
      const from = calls[i];
      if (!isLinked(from, to)) return;
      // A layover is no part of the way there.
      const isLast = to.terminal === 'last' || (!stopM && to.lineStop.line !== calls[i + 2]?.lineStop.line);
      const segments = this.segmentsBetween(from, to, observation);
      // Straight lines between sparse fixes are shorter than the way between the stops can be.
      const isOffLines = observation.result.lines.length === 0;
      const lengthM = Math.max(to.atM - from.atM, stopM && isOffLines ? stopM[to.index] - stopM[from.index] : 0);
      const scheduledS = times
        ? (isLast ? times.arrivalS : times.departureS)[to.index] - times.departureS[from.index]
        : NaN;
      const doubtful = from.doubtful || to.doubtful || observation.isDoubtful(from.row, to.row);
      const cutMs = (n: number): number => motion.timeAt(from.atM + ((to.atM - from.atM) * n) / segments.length);
      segments.forEach((segment, n) => {
        const endsAtStop = n === segments.length - 1;
        const [startMs, arrivalMs] = [n === 0 ? from.departureMs : cutMs(n), endsAtStop ? to.arrivalMs : cutMs(n + 1)];
        const endMs = endsAtStop && !isLast ? to.departureMs : arrivalMs;
        const shares = { lengthM: lengthM / segments.length, scheduledS: scheduledS / segments.length };
        segment.add({ ...shares, startMs, arrivalMs, endMs, doubtful }, drive);
      });
    });
  }

  /** Drawn along the shape, or else along the way of the first trip to come. */
  private segmentsBetween(from: LineCall, to: LineCall, { service: { pattern }, progress }: Observation): Segment[] {
    const onward = this.links.get(from.lineStop) ?? new Map<LineStop, Segment[]>();
    this.links.set(from.lineStop, onward);
    const known = onward.get(to.lineStop);
    if (known) return known;

    const course = pattern && courseOf(pattern);
    const [line, startM, endM] =
      course?.drawnFrom === 'shape'
        ? [course.line, course.stopM[from.index], course.stopM[to.index]]
        : [progress.way, from.atM, to.atM];
    const count = segmentCount(endM - startM);
    const segments = Array.from({ length: count }, (_, n) => {
      const between = (first: number, last: number): number[] =>
        [n, n + 1].map((cut) => first + ((last - first) * cut) / count);
      const [[fromM, toM], pen] = [between(startM, endM), new Pen(false)];
      visitPart(line, fromM, toM, pen);
      const measuresM = between(from.lineStop.lineM, from.lineStop.lineM + endM - startM);
      const values = {
        route_id: from.routeId,
        direction_id: from.directionId,
        from_stop_id: from.stop.id,
        from_stop_name: from.stop.name,
        to_stop_id: to.stop.id,
        to_stop_name: to.stop.name,
        from_m: measuresM[0],
        to_m: measuresM[1],
      };
      return new Segment(values, pen.finish().paths, this.division);
    });
    onward.set(to.lineStop, segments);
    return segments;
  }
}
