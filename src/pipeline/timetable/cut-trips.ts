import { distanceM } from '../../engine/geodesy/distance';
import type { Track } from '../../engine/trip';
import { ORDERED_RADIUS_M } from '../../reports/stops/choose-calls';
import type { PatternFit } from './fit-patterns';

/** Rows `firstRow` up to the next cut's. Without a fit, the vehicle was out of service. */
export interface Cut<Fit> {
  firstRow: number;
  fit?: Fit;
}

/** A vehicle that goes further than this between two trips makes a dead run, which is a trip of its own. */
const LAYOVER_RADIUS_M = 500;
/** It has arrived when it is at the last stop, or this near to the closest that it comes. */
const ARRIVED_M = 15;

type Place = { lonDeg: number; latDeg: number };

/** Cuts a vehicle's rows so that each trip ends on arrival at its last stop, and the layover begins the next. */
export function cutAtTerminals<Fit extends PatternFit>({ lonDeg, latDeg }: Track, fits: Fit[]): Cut<Fit>[] {
  const awayM = (place: Place, row: number): number => distanceM(place.lonDeg, place.latDeg, lonDeg[row], latDeg[row]);
  /** The last row, going one way from `row` and short of `limit`, that is still near `place`. */
  const lastNear = (place: Place, row: number, limit: number, step: 1 | -1): number => {
    while (row + step !== limit && !(awayM(place, row + step) > LAYOVER_RADIUS_M)) row += step;
    return row;
  };

  const cuts: Cut<Fit>[] = [];
  let freeRow = 0;
  fits.forEach((fit, i) => {
    const [start, end] = [fit.footholds[0].waypoint, fit.footholds[fit.footholds.length - 1].waypoint];
    const firstRow = lastNear(start, Math.max(start.row, freeRow), freeRow - 1, -1);
    if (firstRow > freeRow) cuts.push({ firstRow: freeRow });
    cuts.push({ firstRow, fit });

    const nextRow = fits[i + 1]?.footholds[1].waypoint.row ?? lonDeg.length;
    const lastRow = lastNear(end, end.row, nextRow, 1);
    const terminal = fit.pattern.stops[fit.pattern.stops.length - 1];
    let closestM = Infinity;
    for (let row = end.row; row <= lastRow; row++) closestM = Math.min(closestM, awayM(terminal, row) || closestM);
    let arrivalRow = end.row;
    while (arrivalRow < lastRow && !(awayM(terminal, arrivalRow) <= Math.max(closestM + ARRIVED_M, ORDERED_RADIUS_M)))
      arrivalRow++;
    freeRow = (lastRow === lonDeg.length - 1 ? lastRow : arrivalRow) + 1;
  });
  return freeRow < lonDeg.length ? [...cuts, { firstRow: freeRow }] : cuts;
}
