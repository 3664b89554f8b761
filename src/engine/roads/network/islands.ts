import { wrapDeg } from '../../geodesy/distance';
import { joined, msg } from '../../message';
import { notice, type Notify } from '../../notices';
import { settingControl } from '../../settings/table';
import { arcLengthM, type Graph } from './graph';

interface Island {
  lengthM: number;
  /** Any one of its arcs. */
  arc: number;
}

/** Tells the user of the parts that cannot be reached from the largest one. */
export function reportIslands(graph: Graph, file: string, notify: Notify): void {
  const [mainland, ...islands] = findIslands(graph).sort((a, b) => b.lengthM - a.lengthM);
  if (islands.length === 0) return;
  const cutOffM = islands.reduce((sumM, { lengthM }) => sumM + lengthM, 0);
  const share = cutOffM / (cutOffM + mainland.lengthM);
  const largest = islands
    .slice(0, 3)
    .map(
      ({ lengthM, arc }) =>
        msg`${Math.round(lengthM)} m at ${wrapDeg(graph.lonDeg[arc]).toFixed(5)}, ${graph.latDeg[arc].toFixed(5)}`,
    );
  const count = islands.length === 1 ? msg`1 island that joins` : msg`${islands.length} islands that join`;
  const text = msg`The lines include ${count} nothing else, ${(100 * share).toFixed(1)}% of their length (largest: ${joined(largest, '; ')}). A path breaks where it passes to an island. If they should join, raise ${settingControl('joinToleranceM')}.`;
  // Any layer that was clipped to an area has a few scraps along its border.
  notify(notice(share > 0.1 ? 'warning' : 'info', 'network-islands', text, { file }));
}

function findIslands(graph: Graph): Island[] {
  const { node, moves } = graph;
  const seen = new Uint8Array(node.length);
  const islands: Island[] = [];
  for (let first = 0; first < node.length; first += 2) {
    if (seen[first]) continue;
    const island = { lengthM: 0, arc: first };
    const waiting = [first];
    seen[first] = 1;
    for (let arc = waiting.pop(); arc !== undefined; arc = waiting.pop()) {
      island.lengthM += arcLengthM(graph, arc) / 2;
      const end = node[arc ^ 1];
      for (let move = moves.first[end]; move < moves.first[end + 1]; move++) {
        if (!seen[moves.arc[move]]) waiting.push(moves.arc[move]);
        seen[moves.arc[move]] = 1;
      }
    }
    islands.push(island);
  }
  return islands;
}
