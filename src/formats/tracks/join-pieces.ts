import type { Attributes, Track, Trip } from '../../engine/trip';
import { fileStem } from '../input-file';

/** As much of a trip as one file holds. */
export interface Piece {
  file: string;
  /** Empty when nothing in the file names the trip. */
  label: string;
  /** The values of its trip fields, by which it may go on in another file. */
  key?: string;
  gapMs: number;
  track: Track;
  attributes: Attributes;
  inputOrder: Uint32Array;
}

const startMs = ({ track }: Piece): number => track.timeMs[0];
const endMs = ({ track }: Piece): number => track.timeMs.findLast((time) => !Number.isNaN(time)) ?? NaN;

/** Pieces with the same trip fields are one trip when each takes up where another file left off. */
function chainPieces(pieces: Piece[]): Piece[][] {
  const chains = new Map(pieces.map((piece) => [piece, [piece]]));
  const latest = new Map<string | undefined, Piece[]>();
  const joinable = pieces.filter((piece) => piece.key !== undefined && !Number.isNaN(startMs(piece)));
  for (const piece of joinable.sort((a, b) => startMs(a) - startMs(b))) {
    const chain = latest.get(piece.key);
    const last = chain?.at(-1);
    const waitMs = last && last.file !== piece.file ? startMs(piece) - endMs(last) : NaN;
    if (chain && waitMs >= 0 && waitMs <= piece.gapMs) {
      chain.push(piece);
      chains.delete(piece);
    } else latest.set(piece.key, chains.get(piece) ?? []);
  }
  return [...chains.values()];
}

function joinChain(chain: Piece[]): Omit<Trip, 'id'> {
  if (chain.length === 1)
    return { track: chain[0].track, attributes: chain[0].attributes, inputOrder: chain[0].inputOrder };
  const all = chain.flatMap((piece) => Array.from(piece.inputOrder, (_, row) => ({ piece, row })));
  const isTimed = ({ piece, row }: (typeof all)[number]): boolean => !Number.isNaN(piece.track.timeMs[row]);
  const rows = [...all.filter(isTimed), ...all.filter((each) => !isTimed(each))];

  const join = (field: keyof Track): Float64Array =>
    Float64Array.from(rows, ({ piece, row }) => piece.track[field]?.[row] ?? NaN);
  const track: Track = { timeMs: join('timeMs'), lonDeg: join('lonDeg'), latDeg: join('latDeg') };
  for (const field of new Set(chain.flatMap((piece) => Object.keys(piece.track) as (keyof Track)[])))
    track[field] ??= join(field);
  const names = [...new Set(chain.flatMap((piece) => piece.attributes.names))];
  const columns = names.map((name) =>
    rows.map(({ piece: { attributes }, row }) => attributes.columns[attributes.names.indexOf(name)]?.[row] ?? null),
  );
  return {
    track,
    attributes: { names, columns },
    inputOrder: Uint32Array.from(rows, ({ piece, row }) => piece.inputOrder[row]),
  };
}

/** Trips that would share a name are numbered, in the order of the input. */
function uniqueIds(labels: string[]): string[] {
  const uses = new Map<string, number>();
  for (const label of labels) uses.set(label, (uses.get(label) ?? 0) + 1);
  const numbers = new Map<string, number>();
  return labels.map((label) => {
    if (uses.get(label) === 1) return label;
    let number = (numbers.get(label) ?? 0) + 1;
    while (uses.has(`${label}#${number}`)) number++;
    numbers.set(label, number);
    return `${label}#${number}`;
  });
}

export function joinPieces(pieces: Piece[]): Trip[] {
  const chains = chainPieces(pieces);
  const ids = uniqueIds(chains.map(([first]) => first.label || fileStem(first.file)));
  return chains.map((chain, i) => ({ id: ids[i], ...joinChain(chain) }));
}
