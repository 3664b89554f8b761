import { findFeet } from '../../roads/route/feet';
import { Place, type Route } from '../../roads/route/route';
import { estimateCorrection, HISTORY_LENGTH, type Offset } from './correction';
import type { SnappedFix } from './gates';

/** How far along the route from where the vehicle is expected a fix may snap. */
const REACH_M = 100;
/** Two passes of the route this alike in distance cannot be told apart by the fix, so the expected one is taken. */
const TIE_M = 2;

const place = new Place();

/** Map Matched GPS: corrects each raw fix by the error that the previous ones show, and snaps it to the line. */
export class Snapper {
  cdop = NaN;
  private readonly history: Offset[] = [];

  constructor(private readonly route: Route) {}

  snap(rawLonDeg: number, rawLatDeg: number, satellites: number, expectedM: number): SnappedFix {
    const { route, history } = this;
    const correction = estimateCorrection(history);
    route.locate(expectedM, place);
    const lonDeg = rawLonDeg - correction.eastM / place.metresPerLon;
    const latDeg = rawLatDeg - correction.northM / place.metresPerLat;
    const search = { fromM: expectedM - REACH_M, toM: expectedM + REACH_M, marginM: TIE_M };
    const [{ alongM }] = findFeet(route, lonDeg, latDeg, search).sort(
      (a, b) => Math.abs(a.alongM - expectedM) - Math.abs(b.alongM - expectedM),
    );
    const lineDistanceM = findFeet(route, rawLonDeg, rawLatDeg, search)[0].distanceM;

    route.locate(alongM, place);
    history.push({ rightM: -place.leftM(rawLonDeg, rawLatDeg), bearingRad: Math.atan2(place.east, place.north) });
    if (history.length > HISTORY_LENGTH) history.shift();
    const { cdop, residualRmsM } = estimateCorrection(history);
    this.cdop = Number.isFinite(cdop) ? cdop : NaN;
    const [refLonDeg, refLatDeg] = [place.lonDeg, place.latDeg];
    return { rawLonDeg, rawLatDeg, refLonDeg, refLatDeg, alongM, lineDistanceM, residualRmsM, satellites };
  }
}
