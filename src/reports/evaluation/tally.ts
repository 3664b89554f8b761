import { REASONS, SOURCES, type Positions, type Reason, type Source } from '../../engine/positions';

/** What a set of positions rests on, and why GPS was not used. */
export interface Tally {
  rows: number;
  sources: Record<Source, number>;
  /** Only the reasons that occur. */
  reasons: Partial<Record<Reason, number>>;
}

function countCodes(codes: Uint8Array, kinds: number): number[] {
  const counts = new Array<number>(kinds).fill(0);
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  return counts;
}

function toTally(rows: number, sources: number[], reasons: number[]): Tally {
  const tally = { rows, sources: {}, reasons: {} } as Tally;
  for (let code = 0; code < SOURCES.length; code++) tally.sources[SOURCES[code]] = sources[code];
  for (let code = 0; code < REASONS.length; code++) {
    const name = REASONS[code];
    if (name && reasons[code]) tally.reasons[name] = reasons[code];
  }
  return tally;
}

export function tallyPositions({ length, source, reason }: Positions): Tally {
  return toTally(length, countCodes(source, SOURCES.length), countCodes(reason, REASONS.length));
}

export function joinTallies(tallies: Tally[]): Tally {
  const total = (count: (tally: Tally) => number): number => tallies.reduce((sum, tally) => sum + count(tally), 0);
  return toTally(
    total((tally) => tally.rows),
    SOURCES.map((name) => total((tally) => tally.sources[name])),
    REASONS.map((name) => total((tally) => tally.reasons[name] ?? 0)),
  );
}
