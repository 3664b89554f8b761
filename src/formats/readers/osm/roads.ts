import type { Properties } from '../../../engine/features';
import type { SourceFeature } from '../../features/source-layer';
import { roadProperties, type Tags } from './road-tags';

/** The first place in a sorted list whose value is not below the one wanted. */
function placeOf(sorted: Float64Array, wanted: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The places of some nodes. Most of a file's nodes belong to buildings and woods, and are not held. */
export class NodePlaces {
  private readonly ids: Float64Array;
  private readonly lonLatDeg: Float64Array;
  private next = 0;

  constructor(ids: Float64Array) {
    this.ids = ids.sort().filter((id, i) => id !== ids[i - 1]);
    this.lonLatDeg = new Float64Array(2 * this.ids.length).fill(NaN);
  }

  add(id: number, lonDeg: number, latDeg: number): void {
    const { ids } = this;
    // Files are nearly always in order of id, so the node wanted next seldom needs a search.
    if (id > ids[this.next] || id <= ids[this.next - 1]) this.next = placeOf(ids, id);
    if (id !== ids[this.next]) return;
    this.lonLatDeg[2 * this.next] = lonDeg;
    this.lonLatDeg[2 * this.next++ + 1] = latDeg;
  }

  /** An extract lacks the nodes beyond its edge. A way is cut there, since a line across the gap would be no road. */
  lines(nodeIds: number[]): Float64Array[] {
    const parts: number[][] = [[]];
    for (const id of nodeIds) {
      const at = 2 * placeOf(this.ids, id);
      const [lonDeg, latDeg] = [this.lonLatDeg[at], this.lonLatDeg[at + 1]];
      if (Number.isFinite(lonDeg + latDeg)) parts[parts.length - 1].push(lonDeg, latDeg);
      else parts.push([]);
    }
    return parts.filter((part) => part.length >= 4).map((part) => Float64Array.from(part));
  }
}

/** Gathers a file's roads. The ways come first, so that it is known which nodes matter. */
export class OsmRoads {
  /** Ways with a `highway` tag, paths and steps included. */
  highwayCount = 0;
  private readonly ways: { properties: Properties; nodeIds: number[] }[] = [];

  /** True when the way is a road. */
  addWay(id: number, tags: Tags, nodeIds: number[]): boolean {
    if (tags.has('highway')) this.highwayCount++;
    const properties = roadProperties(id, tags);
    if (properties) this.ways.push({ properties, nodeIds });
    return properties !== undefined;
  }

  get count(): number {
    return this.ways.length;
  }

  nodesWanted(): NodePlaces {
    const ids = new Float64Array(this.ways.reduce((count, { nodeIds }) => count + nodeIds.length, 0));
    let at = 0;
    for (const { nodeIds } of this.ways) for (const id of nodeIds) ids[at++] = id;
    return new NodePlaces(ids);
  }

  /** In order of id. One at a time, so that those far from the track are never all in memory. */
  *features(places: NodePlaces): Generator<SourceFeature> {
    this.ways.sort((a, b) => Number(a.properties.osm_id) - Number(b.properties.osm_id));
    for (const { properties, nodeIds } of this.ways) {
      const lines = places.lines(nodeIds);
      if (lines.length > 0) yield { lines, points: [], properties };
    }
  }
}

/** Adds a list of id, longitude and latitude, node after node. */
export function addListedNodes(places: NodePlaces, nodes: number[]): NodePlaces {
  for (let i = 0; i < nodes.length; i += 3) places.add(nodes[i], nodes[i + 1], nodes[i + 2]);
  return places;
}
