import { clamp } from '../../clamp';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';
import type { Polyline } from './polyline';

const POINT_SPACING_M = 1;
const ARC_STEP_RAD = Math.PI / 18;
/** A sharper turn has no room for a lane on its inside, so the lane goes round the tip, as in a U-turn. */
const U_TURN_RAD = (150 * Math.PI) / 180;
/** An inner corner of 150° cuts tan(75°) = 3.7 offsets from each side. */
const TRIM_REACH = 4;

interface Segment {
  lonDeg: number;
  latDeg: number;
  startM: number;
  lengthM: number;
  /** Anticlockwise from east. */
  angleRad: number;
  east: number;
  north: number;
  metresPerLon: number;
  metresPerLat: number;
  /** The turn at its start is a U-turn. */
  afterUTurn: boolean;
}

function turnRad(from: Segment, to: Segment): number {
  return Math.atan2(from.east * to.north - from.north * to.east, from.east * to.east + from.north * to.north);
}

function segmentsOf({ lonDeg, latDeg, centreM }: Polyline): Segment[] {
  const segments: Segment[] = [];
  for (let i = 0; i + 1 < lonDeg.length; i++) {
    const lengthM = centreM[i + 1] - centreM[i];
    if (lengthM < 1e-3) continue;
    const metresPerLon = metresPerDegreeLon((latDeg[i] + latDeg[i + 1]) / 2);
    const metresPerLat = metresPerDegreeLat((latDeg[i] + latDeg[i + 1]) / 2);
    const east = ((lonDeg[i + 1] - lonDeg[i]) * metresPerLon) / lengthM;
    const north = ((latDeg[i + 1] - latDeg[i]) * metresPerLat) / lengthM;
    const segment = {
      lonDeg: lonDeg[i],
      latDeg: latDeg[i],
      startM: centreM[i],
      lengthM,
      angleRad: Math.atan2(north, east),
      east,
      north,
      metresPerLon,
      metresPerLat,
      afterUTurn: false,
    };
    const previous = segments.at(-1);
    segment.afterUTurn = previous !== undefined && Math.abs(turnRad(previous, segment)) > U_TURN_RAD;
    segments.push(segment);
  }
  return segments;
}

function distanceToM(segment: Segment, lonDeg: number, latDeg: number): number {
  const eastM = (lonDeg - segment.lonDeg) * segment.metresPerLon;
  const northM = (latDeg - segment.latDeg) * segment.metresPerLat;
  const alongM = clamp(eastM * segment.east + northM * segment.north, 0, segment.lengthM);
  return Math.sqrt((eastM - alongM * segment.east) ** 2 + (northM - alongM * segment.north) ** 2);
}

/**
 * The lane `offsetM` to the left of travel. Outer corners become arcs. At inner corners the points that come too close
 * to the neighbouring stretch are dropped, so the lane never loops back. Only neighbours count: where the route crosses
 * or retraces itself, nothing is cut.
 */
export function offsetLine(centre: Polyline, offsetM: number): Polyline {
  const segments = segmentsOf(centre);
  const clearanceM = 0.99 * Math.abs(offsetM);
  const reachM = TRIM_REACH * Math.abs(offsetM);
  const lane = { lonDeg: [] as number[], latDeg: [] as number[], centreM: [] as number[] };

  const crowded = (index: number, centreM: number, lonDeg: number, latDeg: number): boolean => {
    for (let i = index; i > 0 && !segments[i].afterUTurn && centreM - segments[i].startM < reachM; i--) {
      if (distanceToM(segments[i - 1], lonDeg, latDeg) < clearanceM) return true;
    }
    for (let i = index + 1; i < segments.length && !segments[i].afterUTurn; i++) {
      if (segments[i].startM - centreM >= reachM) break;
      if (distanceToM(segments[i], lonDeg, latDeg) < clearanceM) return true;
    }
    return false;
  };

  const add = (index: number, alongM: number, angleRad: number): void => {
    const segment = segments[index];
    const lonDeg = segment.lonDeg + (alongM * segment.east - offsetM * Math.sin(angleRad)) / segment.metresPerLon;
    const latDeg = segment.latDeg + (alongM * segment.north + offsetM * Math.cos(angleRad)) / segment.metresPerLat;
    const isEnd = (index === 0 && alongM === 0) || (index === segments.length - 1 && alongM === segment.lengthM);
    if (!isEnd && crowded(index, segment.startM + alongM, lonDeg, latDeg)) return;
    lane.lonDeg.push(lonDeg);
    lane.latDeg.push(latDeg);
    lane.centreM.push(segment.startM + alongM);
  };

  segments.forEach((segment, index) => {
    if (index > 0) {
      let sweepRad = turnRad(segments[index - 1], segment);
      if (segment.afterUTurn && sweepRad * offsetM > 0) sweepRad -= Math.sign(sweepRad) * 2 * Math.PI;
      const arcSteps = sweepRad * offsetM < 0 ? Math.ceil(Math.abs(sweepRad) / ARC_STEP_RAD) : 0;
      for (let k = 1; k < arcSteps; k++) add(index, 0, segments[index - 1].angleRad + (sweepRad * k) / arcSteps);
    }
    const steps = Math.ceil(segment.lengthM / POINT_SPACING_M);
    for (let k = 0; k <= steps; k++) add(index, (k / steps) * segment.lengthM, segment.angleRad);
  });
  return {
    lonDeg: Float64Array.from(lane.lonDeg),
    latDeg: Float64Array.from(lane.latDeg),
    centreM: Float64Array.from(lane.centreM),
  };
}
