import { clamp } from '../../engine/clamp';
import { distanceM } from '../../engine/geodesy/distance';
import { lastAtOrBelow, nearestIndex } from '../../engine/search-sorted';
import { placeAt } from '../geometry/driven-line';
import { joinHalts, ZONE_M, type Halt, type Motion } from '../motion/motion';
import { cruiseMpsOf } from '../motion/pace';
import { BORROWED, stepAt, type TripProgress } from '../motion/progress';
import { runUpS } from '../motion/run-up';
import { awayM } from '../motion/stands';
import { LONGEST_GAP_S, TERMINAL_M, type Approach, type Call } from './call';

/** Halts closer together than this are one, with a shuffle forward. */
const SHUFFLE_M = 8;
/** How far from its stop a bus typically stands. */
const BERTH_SIGMA_M = 10;
/** A halt longer than this is no wait at lights. */
const LAYOVER_S = 120;
/** A time with no position this near is an estimate. */
const SHOWN_WITHIN_S = 15;
/** A logger that sleeps at a terminal wakes within this time of moving off. */
const GAP_EDGE_S = 60;

type Span = Pick<Halt, 'startMs' | 'endMs' | 'gapS'>;

const durationS = ({ startMs, endMs }: Span): number => (endMs - startMs) / 1000;

/** For each stop, the halts that are nearer to it than to any other. */
function haltsByStop(halts: Halt[], stopsM: number[]): Halt[][] {
  const own = stopsM.map((): Halt[] => []);
  for (const halt of halts) {
    const before = lastAtOrBelow(stopsM, (halt.fromM + halt.toM) / 2, 0);
    const isNextNearer = awayM(halt, stopsM[before + 1]) < awayM(halt, stopsM[before]);
    own[isNextNearer ? before + 1 : before].push(halt);
  }
  return own.map((each) => joinHalts(each, SHUFFLE_M));
}

/** A long halt beats a pause, and one at the stop beats a wait at the lights beyond it. */
function likeliestHalt(halts: Halt[], stopM: number): Halt | undefined {
  const score = (halt: Halt): number => Math.log(durationS(halt)) - (awayM(halt, stopM) / BERTH_SIGMA_M) ** 2 / 2;
  return halts.filter((halt) => awayM(halt, stopM) <= ZONE_M).sort((a, b) => score(b) - score(a))[0];
}

/** Beyond the positions, the vehicle is taken to have pulled away from the stop, or braked for it. */
function passing(progress: TripProgress, motion: Motion, atM: number): Span {
  const { points, alongM } = progress;
  const beyondM = atM - clamp(atM, 0, alongM[alongM.length - 1]);
  const beyondS = beyondM === 0 ? 0 : Math.sign(beyondM) * runUpS(Math.abs(beyondM), cruiseMpsOf(progress));
  const [timeMs, to] = [motion.timeAt(atM) + 1000 * beyondS, stepAt(progress, atM)];
  return { startMs: timeMs, endMs: timeMs, gapS: (points[to].timeMs - points[Math.max(0, to - 1)].timeMs) / 1000 };
}

/** The halts round a terminal that are not at the stop next to it, nor beyond that. */
function haltsAtTerminal(
  { way }: TripProgress,
  halts: Halt[],
  { stop, terminal }: Approach,
  neighbour?: Approach,
): Halt[] {
  const isOwn = ({ fromM, toM }: Halt): boolean =>
    !neighbour || (terminal === 'first' ? toM < neighbour.atM - ZONE_M : fromM > neighbour.atM + ZONE_M);
  return halts.filter(
    (halt) => isOwn(halt) && distanceM(stop.lonDeg, stop.latDeg, ...placeAt(way, halt.fromM)) <= TERMINAL_M,
  );
}

/** A vehicle that draws forward and waits again has not left. */
function leavingTerminal(span: Span, halts: Halt[], { atM, earliestMs = -Infinity }: Approach): Span {
  for (const halt of halts) {
    const isMainHalt = halt.fromM <= atM + 2 * ZONE_M && durationS(halt) > durationS(span);
    const waits = halt.fromM <= atM + ZONE_M || isMainHalt || durationS(halt) >= LAYOVER_S || span.endMs < earliestMs;
    if (waits && halt.endMs > span.endMs) span = { ...span, endMs: halt.endMs, gapS: Math.max(span.gapS, halt.gapS) };
  }
  return span;
}

/** A vehicle that lays over short of its last stop has arrived. */
function reachingTerminal(span: Span, halts: Halt[]): Span {
  const layover = halts.find((halt) => durationS(halt) >= LAYOVER_S);
  return layover && layover.startMs < span.startMs ? { ...span, startMs: layover.startMs } : span;
}

/** A stop that was passed during a halt at its neighbour must not be timed inside that halt. */
function keepInOrder(spans: Span[]): void {
  for (let i = spans.length - 2; i >= 0; i--) {
    const nextMs = spans[i + 1].startMs;
    if (durationS(spans[i]) === 0 && spans[i].endMs > nextMs) spans[i].startMs = spans[i].endMs = nextMs;
  }
  for (let i = 1; i < spans.length; i++) {
    spans[i].startMs = Math.max(spans[i].startMs, spans[i - 1].endMs);
    spans[i].endMs = Math.max(spans[i].endMs, spans[i].startMs);
  }
}

/** A departure from a terminal is bounded only by the position after it, and an arrival by the one before. */
function isLostInGap({ points }: TripProgress, { startMs, endMs }: Span, { terminal }: Approach): boolean {
  const timeMs = terminal === 'last' ? startMs - 1 : endMs + 1;
  const nearest = nearestIndex(points, timeMs, (point) => point.timeMs);
  const before = points[nearest].timeMs > timeMs ? nearest - 1 : nearest;
  const [sinceS, untilS] = [(timeMs - points[before]?.timeMs) / 1000, (points[before + 1]?.timeMs - timeMs) / 1000];
  const awayS = terminal === 'first' ? untilS : terminal === 'last' ? sinceS : Math.min(sinceS, untilS);
  return sinceS + untilS > LONGEST_GAP_S && awayS > (terminal ? GAP_EDGE_S : SHOWN_WITHIN_S);
}

/** One call for each approach, whose measures must never decrease. A halt counts for one stop only. */
export function timeCalls(progress: TripProgress, motion: Motion, approaches: Approach[]): Call[] {
  if (approaches.length === 0) return [];
  const own = progress.points.filter(({ row }) => row !== BORROWED);
  const [firstMs, lastMs] = [own[0].timeMs, own[own.length - 1].timeMs];
  const halts = haltsByStop(
    motion.halts,
    approaches.map(({ atM }) => atM),
  );
  const spans = approaches.map((approach, i): Span => {
    const span = { ...(likeliestHalt(halts[i], approach.atM) ?? passing(progress, motion, approach.atM)) };
    if (!approach.terminal) return span;
    const neighbour = approaches[approach.terminal === 'first' ? i + 1 : i - 1];
    const around = joinHalts(haltsAtTerminal(progress, motion.halts, approach, neighbour), SHUFFLE_M);
    // Of a layover, each trip has the part that its own rows hold.
    if (approach.terminal === 'first') {
      const { startMs, endMs, gapS } = leavingTerminal(span, around, approach);
      return { startMs: Math.min(endMs, Math.max(startMs, firstMs)), endMs, gapS };
    }
    const { startMs, endMs, gapS } = reachingTerminal(span, around);
    return { startMs, endMs: Math.max(startMs, Math.min(endMs, lastMs)), gapS };
  });
  keepInOrder(spans);

  return approaches.map((approach, i) => {
    const { startMs, endMs, gapS } = spans[i];
    const nearest = (points: TripProgress['points'], timeMs: number): TripProgress['points'][number] =>
      points[nearestIndex(points, timeMs, (point) => point.timeMs)];
    const isEstimate = (timeMs: number): boolean =>
      Boolean(approach.fellShort) || Math.abs(nearest(progress.points, timeMs).timeMs - timeMs) > 1000 * SHOWN_WITHIN_S;
    // The positions end with the vehicle still at the stop, or begin with it already at its last.
    const isCutOff =
      approach.terminal === 'last'
        ? startMs <= progress.points[0].timeMs
        : endMs > startMs && endMs >= progress.points[progress.points.length - 1].timeMs;
    // A terminal is timed by the drive from it or to it. Which way a vehicle faces in its layover does not matter.
    const underWay =
      approach.terminal === 'first'
        ? own.find(({ timeMs }) => timeMs > endMs)
        : approach.terminal && own.findLast(({ timeMs }) => timeMs < startMs);
    const untimedRow = Math.max(0, progress.points[stepAt(progress, approach.atM)].row);
    const isUnseen = isCutOff || isLostInGap(progress, spans[i], approach);
    return {
      ...approach,
      arrivalMs: Math.round(startMs),
      departureMs: Math.round(endMs),
      gapS,
      row: Number.isNaN(startMs) ? untimedRow : (underWay ?? nearest(own, (startMs + endMs) / 2)).row,
      arrivalEstimated: (isUnseen && approach.terminal === 'last') || isEstimate(startMs),
      departureEstimated: isUnseen || isEstimate(endMs),
      isUnseen,
    };
  });
}
