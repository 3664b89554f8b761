import type { TripProgress } from './progress';

/** Points `first` to `last` show the vehicle standing. */
export interface Stand {
  first: number;
  last: number;
  fromM: number;
  toM: number;
  durationS: number;
}

/** Slower than this is standing, with noise. */
const CREEP_MPS = 0.4;
/** However long a step, a vehicle that is further on than this has moved. */
const LONGEST_CREEP_M = 8;
/** A shorter pause is an odometer between two counts, or a fix that was repeated. */
const SHORTEST_S = 2.5;

/** Where the positions themselves show no movement. */
export function findStands({ points, alongM }: TripProgress): Stand[] {
  const stands: Stand[] = [];
  for (let to = 1; to < points.length; to++) {
    const stepS = (points[to].timeMs - points[to - 1].timeMs) / 1000;
    const isStill = alongM[to] - alongM[to - 1] <= Math.min(LONGEST_CREEP_M, CREEP_MPS * stepS);
    if (!isStill && !points[to].stood) continue;
    if (stands.at(-1)?.last !== to - 1)
      stands.push({ first: to - 1, last: to, fromM: alongM[to - 1], toM: 0, durationS: 0 });
    const stand = stands[stands.length - 1];
    Object.assign(stand, { last: to, toM: alongM[to], durationS: stand.durationS + stepS });
  }
  return stands.filter(({ durationS }) => durationS >= SHORTEST_S);
}

/** How far a place along the way is from a stretch of it. */
export function awayM({ fromM, toM }: Pick<Stand, 'fromM' | 'toM'>, atM: number): number {
  return Math.max(0, fromM - atM, atM - toM);
}
