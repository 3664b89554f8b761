import type { Network } from '../../roads/network/network';
import { Place } from '../../roads/route/route';
import { isSameRoad, oddsOf } from '../../search/confidence';
import type { Front, Hypothesis } from '../../search/front';
import { COST } from '../../search/model';

/** The odds against a place being on the path that is driven, and the variance that its rivals add. */
export class Doubt {
  odds = 0;
  varianceM2 = 0;

  addRival(odds: number, distanceM: number): void {
    this.odds += odds;
    this.varianceM2 = Math.max(this.varianceM2, (odds / (1 + odds)) * distanceM * distanceM);
  }
}

const own = new Place();
const rival = new Place();

function locate({ step }: Front, hypothesis: Hypothesis, place: Place): Place {
  place.lonDeg = step.lonDeg;
  place.latDeg = step.latDeg;
  place.metresPerLon = step.eastPerDeg;
  place.metresPerLat = step.northPerDeg;
  place.east = hypothesis.east;
  place.north = hypothesis.north;
  return place.move(hypothesis.eastM, hypothesis.northM);
}

/** Weighs the best hypothesis of a front against the others, as far as is known at its step. */
export function doubtAt(front: Front, networks: Network[]): Doubt {
  const { best, offRoad, step } = front;
  const doubt = new Doubt();
  locate(front, best, own);
  for (const other of [offRoad, ...front.onRoad.slice(0, front.count)]) {
    if (other === best || other.cost > best.cost + COST.rival) continue;
    locate(front, other, rival);
    const distanceM = own.distanceToM(rival.lonDeg, rival.latDeg);
    const isOnLine = other !== offRoad && best !== offRoad;
    const isJustBehind = other.arc === best.previousArc && other.arc !== (best.arc ^ 1);
    const samePass =
      (other.arc === best.arc || isJustBehind) &&
      Math.abs(other.measureM - best.measureM) < 2 * distanceM + 3 * step.sigmaM;
    const agrees =
      isOnLine &&
      ((samePass && other.network === best.network) ||
        isSameRoad(own, rival, networks[best.network], networks[other.network]));
    const before = doubt.odds;
    doubt.addRival(oddsOf(other.cost - best.cost), distanceM);
    if (agrees) doubt.odds = before;
  }
  return doubt;
}
