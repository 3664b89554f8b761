import { clamp } from '../../clamp';
import type { NetworkSettings } from '../../settings/network';
import { closePairs, closestPass } from './close-passes';
import type { Strands } from './strands';
import { Viewpoint } from './viewpoint';

/** A way from one place to another that the layer does not draw as a shared vertex. */
export interface Link {
  fromM: number;
  toM: number;
  gapM: number;
  /** How unlikely it is that the roads really join, as minus the log of the odds. */
  cost: number;
}

/** What two lines that pass within the tolerance are doing. */
type Contact = 'end' | 'touch' | 'overlap' | 'crossing';

/** A loose end reaches this many times the join tolerance. */
const REACH = 10;
const COST_AT_FULL_REACH = 10;
/** Low enough for a turn at a bare crossing to stay in the search's beam. */
const MAX_CROSSING_COST = 12;
const CONTACT_COST = { end: 0, touch: 2, overlap: 3 };
/** A vertex this close to another line was snapped to it. */
const SNAPPED_M = 0.2;
/** Where many copies of a street lie side by side, linking each to a few others is enough. */
const MAX_OVERLAPS = 2;
const MAX_LINKS_AN_END = 3;

/** Finds gaps, overshoots, ends on another line's side, near copies and crossings. `level` is by point. */
export function findLinks(
  strands: Strands,
  level: Int32Array,
  settings: NetworkSettings,
): { links: Link[]; hasCopies: boolean } {
  const contacts = findContacts(strands, level, settings.joinToleranceM);
  // In a layer with a vertex at nearly every junction, a bare crossing is nearly always a bridge.
  const crossings = contacts.filter(({ kind }) => kind === 'crossing').length;
  const junctions = strands.degree.filter((degree) => degree > 2).length;
  const crossingCost = {
    auto: Math.min(MAX_CROSSING_COST, 1 + 3 * Math.log1p(junctions / crossings)),
    join: 0,
    separate: Infinity,
  };
  const costs = { ...CONTACT_COST, crossing: crossingCost[settings.crossings] };
  const links = contacts.map(({ kind, fromM, toM, gapM }) => ({ fromM, toM, gapM, cost: costs[kind] }));
  return {
    links: links.filter(({ cost }) => cost < Infinity).concat(bridgeLooseEnds(strands, level, settings.joinToleranceM)),
    hasCopies: contacts.filter(({ kind }) => kind === 'overlap').length > 0.05 * junctions,
  };
}

function findContacts(
  strands: Strands,
  level: Int32Array,
  toleranceM: number,
): (Omit<Link, 'cost'> & { kind: Contact })[] {
  const { lonDeg, latDeg, point } = strands;
  const overlaps = new Uint8Array(point.length);
  const contacts = [];
  const pairs = closePairs(strands, toleranceM);
  for (let i = 0; i < pairs.length; i += 2) {
    const a = pairs[i];
    const b = pairs[i + 1];
    if (level[point[a]] !== level[point[b]] || level[point[a + 1]] !== level[point[b + 1]]) continue;
    const pass = closestPass(new Viewpoint(strands, lonDeg[a], latDeg[a]), a, b);
    if (pass.gapM > toleranceM) continue;
    const fromM = placeOn(strands, a, pass.shareA);
    const toM = placeOn(strands, b, pass.shareB);
    if (metresBetween(strands, a, fromM, b, toM) < REACH * toleranceM) continue;
    let kind: Contact = pass.parallel ? 'overlap' : pass.vertexGapM < SNAPPED_M ? 'touch' : 'crossing';
    const overshootM = Math.min(metresToLooseEnd(strands, a, fromM), metresToLooseEnd(strands, b, toM));
    if (overshootM < (REACH / 2) * toleranceM) kind = 'end';
    if (kind === 'overlap' && overlaps[a] === MAX_OVERLAPS) continue;
    if (kind === 'overlap') overlaps[a]++;
    contacts.push({ kind, fromM, toM, gapM: pass.gapM });
  }
  return contacts;
}

/** Links each loose end that touches nothing on its own level to the nearest lines that lie ahead of it. */
function bridgeLooseEnds(strands: Strands, level: Int32Array, toleranceM: number): Link[] {
  const { lonDeg, latDeg, atM, point, degree, direction, strand } = strands;
  const reachM = REACH * toleranceM;
  const links: Link[] = [];
  for (let end = 0; end < point.length; end++) {
    if (degree[point[end]] !== 1) continue;
    const view = new Viewpoint(strands, lonDeg[end], latDeg[end]);
    const behind = direction[end] < 0 ? end - 1 : end + 1;
    const nearest = new Map<number, Link>();
    let touches = false;
    for (const segment of view.segmentsWithin(reachM)) {
      const gapM = view.distanceM(segment);
      if (gapM > reachM || gapM >= (nearest.get(strand[segment])?.gapM ?? Infinity)) continue;
      const share = clamp(view.footShare(segment), 0, 1);
      const toM = placeOn(strands, segment, share);
      if (metresBetween(strands, end, atM[end], segment, toM) < Math.max(reachM, 3 * gapM)) continue;
      const eastM = (1 - share) * view.eastM(segment) + share * view.eastM(segment + 1);
      const northM = (1 - share) * view.northM(segment) + share * view.northM(segment + 1);
      if (gapM > toleranceM && eastM * view.eastM(behind) + northM * view.northM(behind) > 0) continue;
      touches ||= gapM <= toleranceM && level[point[segment]] === level[point[end]];
      nearest.set(strand[segment], { fromM: atM[end], toM, gapM, cost: (COST_AT_FULL_REACH * gapM) / reachM });
    }
    const found = [...nearest.values()].sort((one, other) => one.gapM - other.gapM);
    links.push(...found.slice(0, touches ? 1 : MAX_LINKS_AN_END));
  }
  return links;
}

function placeOn({ atM }: Strands, segment: number, share: number): number {
  return share === 1 ? atM[segment + 1] : atM[segment] + share * (atM[segment + 1] - atM[segment]);
}

/** Along the lines, for two places on one strand or on strands that meet; otherwise Infinity. */
function metresBetween(strands: Strands, vertexA: number, aM: number, vertexB: number, bM: number): number {
  const { strand, point, atM } = strands;
  let leastM = strand[vertexA] === strand[vertexB] ? Math.abs(aM - bM) : Infinity;
  for (const a of strandEnds(strands, vertexA)) {
    for (const b of strandEnds(strands, vertexB)) {
      if (point[a] === point[b]) leastM = Math.min(leastM, Math.abs(atM[a] - aM) + Math.abs(atM[b] - bM));
    }
  }
  return leastM;
}

function metresToLooseEnd(strands: Strands, vertex: number, placeM: number): number {
  const loose = strandEnds(strands, vertex).filter((end) => strands.degree[strands.point[end]] === 1);
  return Math.min(...loose.map((end) => Math.abs(strands.atM[end] - placeM)));
}

function strandEnds({ firstVertex, strand }: Strands, vertex: number): number[] {
  return [firstVertex[strand[vertex]], firstVertex[strand[vertex] + 1] - 1];
}
