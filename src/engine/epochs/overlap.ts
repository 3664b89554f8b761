import { OmmgpsError } from '../errors';
import type { Fixes } from '../fixes';
import { padBounds, type Bounds } from '../geodesy/bounds';
import { distanceM } from '../geodesy/distance';
import { msg } from '../message';
import { REASON } from '../positions';

/** A trip that never comes this close to the box around the lines has nothing to do with them. */
const NEAR_M = 1000;

function isInside(box: Bounds, lonDeg: number, latDeg: number): boolean {
  const within = (lon: number): boolean => lon >= box.westDeg && lon <= box.eastDeg;
  return latDeg >= box.southDeg && latDeg <= box.northDeg && [0, 360, -360].some((turn) => within(lonDeg + turn));
}

/** Refuses a trip without a single fix, and says why it has none. */
export function requireFixes(fixes: Fixes, hasRanges: boolean): void {
  if (fixes.reason.includes(0)) return;
  if (!hasRanges) {
    const remedy = msg`Check which columns were taken for longitude and latitude.`;
    throw new OmmgpsError('missing-input', msg`No row of the trip has coordinates, so it cannot be placed.`, remedy);
  }
  const remedy = fixes.reason.includes(REASON.no_ephemeris)
    ? msg`Give a navigation file that covers the time of the drive.`
    : msg`A fix needs four satellites, or three and terrain. Give terrain, more constellations or a lower elevation mask.`;
  throw new OmmgpsError('missing-input', msg`No epoch of the trip gives a GPS fix, so it cannot be placed.`, remedy);
}

/** Refuses a trip that is somewhere else than its lines, and names the likely cause. */
export function requireNearby({ lonDeg, latDeg }: Fixes, lines: { name: string; bounds: Bounds }): void {
  const box = padBounds(lines.bounds, NEAR_M);
  if (lonDeg.some((lon, i) => isInside(box, lon, latDeg[i]))) return;
  const first = lonDeg.findIndex(Number.isFinite);
  const [lon, lat] = [lonDeg[first], latDeg[first]];
  const [centreLon, centreLat] = [(box.westDeg + box.eastDeg) / 2, (box.southDeg + box.northDeg) / 2];
  const awayKm = Number((distanceM(lon, lat, centreLon, centreLat) / 1000).toPrecision(2));
  const at = (x: number, y: number): string => `lon ${x.toFixed(3)}, lat ${y.toFixed(3)}`;
  let remedy = msg`Choose the route or roads of this trip, and check the coordinate system of both.`;
  if (isInside(box, lat, lon)) remedy = msg`Longitude and latitude seem to be swapped in one of them: swap them back.`;
  else if (isInside(box, -lon, lat) || isInside(box, lon, -lat) || isInside(box, -lon, -lat)) {
    remedy = msg`One of them seems to lack a minus sign: west and south are negative.`;
  }
  const problem = msg`The trip (${at(lon, lat)}) and these lines (${at(centreLon, centreLat)}) do not overlap: they are about ${awayKm} km apart.`;
  throw new OmmgpsError('no-overlap', problem, remedy, { file: lines.name });
}
