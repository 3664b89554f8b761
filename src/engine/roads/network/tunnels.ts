import type { LineSet } from '../../features';
import type { Buckets } from './buckets';
import { fieldNames, plainName, plainValue, splitList } from './fields';
import type { Graph } from './graph';
import type { Strands } from './strands';

const TUNNEL_FIELDS = /^(is)?(tunnel|covered|underground)$/;
const OPEN_VALUES = ['', '0', 'no', 'n', 'false', 'f'];
const TUNNEL_VALUES = /^(-\d+|tunnel|underground)$/;

/** For each feature, 1 when a field such as `tunnel`, or its level, says that it is under cover. */
export function tunnelsOf(lines: LineSet, levelField: string): Uint8Array {
  const names = fieldNames(lines);
  const flags = names.filter((name) => TUNNEL_FIELDS.test(plainName(name)));
  const levels = names.filter((name) => splitList(levelField.toLowerCase()).includes(name.toLowerCase()));
  if (flags.length + levels.length === 0) return new Uint8Array(lines.features.length);
  return Uint8Array.from(lines.features, ({ properties }) => {
    const flagged = flags.some((name) => !OPEN_VALUES.includes(plainValue(properties[name])));
    return Number(flagged || levels.some((name) => TUNNEL_VALUES.test(plainValue(properties[name]))));
  });
}

export function coveredSegments({ direction }: Strands, owners: Buckets, tunnels: Uint8Array): Uint8Array | undefined {
  if (!tunnels.includes(1)) return undefined;
  const covered = new Uint8Array(direction.length);
  for (let segment = 0; segment < direction.length; segment++) {
    // The two directions of a segment are neighbours, and so are their owners.
    const drawn = direction[segment] & ~1;
    if (drawn >= 0) covered[segment] = tunnels[owners.items[owners.first[drawn]]];
  }
  return covered;
}

/** How much of a stretch of an arc is in tunnels. */
export function coveredM(
  strands: Strands,
  graph: Graph,
  covered: Uint8Array,
  arc: number,
  fromM: number,
  toM: number,
): number {
  const sense = arc & 1 ? -1 : 1;
  const lowM = graph.startM[arc] + Math.min(sense * fromM, sense * toM);
  const highM = lowM + Math.abs(toM - fromM);
  let sumM = 0;
  for (let segment = graph.firstSegment[arc >> 1]; segment <= graph.lastSegment[arc >> 1]; segment++) {
    if (!covered[segment]) continue;
    sumM += Math.max(0, Math.min(highM, strands.atM[segment + 1]) - Math.max(lowM, strands.atM[segment]));
  }
  return sumM;
}
