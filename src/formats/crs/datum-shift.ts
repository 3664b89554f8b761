import { msg, type Message } from '../../engine/message';
import { distanceFromBox, shiftAt, type Datum, type Shift } from './datums';
import type { Transform } from './types';

export interface Transforms {
  toWgs84: Transform;
  fromWgs84: Transform;
}

/** More than a lane is wide. */
const TOLERATED_ERROR_M = 5;
/** The dataset's value for a shift whose accuracy is not known. */
const UNKNOWN_ACCURACY_M = 999;
/** Districts are drawn tightly, and a city's roads run a little beyond them. */
const DISTRICT_MARGIN_DEG = 0.5;

export const SHIFT_UNKNOWN = msg`The shift from the data’s datum to WGS 84 is not known, so places can be hundreds of metres out.`;
export const SHIFT_DOUBTFUL = msg`The data’s datum is shifted to WGS 84 by a formula that may not suit this area, so places can be tens or hundreds of metres out.`;

function doubtAbout(datum: Datum, shift: Shift | undefined, lonDeg: number, latDeg: number): Message | undefined {
  let doubt: Message;
  if (!shift) doubt = SHIFT_UNKNOWN;
  else if (shift.accuracyM >= UNKNOWN_ACCURACY_M || distanceFromBox(shift.box, lonDeg, latDeg) > DISTRICT_MARGIN_DEG)
    doubt = SHIFT_DOUBTFUL;
  else if (shift.accuracyM > TOLERATED_ERROR_M)
    doubt = msg`The data’s datum is shifted to WGS 84 by one formula, which can be about ${Math.round(shift.accuracyM)} m out.`;
  else return undefined;
  const hasGrid = datum.grids.some((box) => distanceFromBox(box, lonDeg, latDeg) === 0);
  return hasGrid ? msg`${doubt} The exact shift needs a grid file.` : doubt;
}

/**
 * Shifts each place by the formula for its own district, as PROJ does: an old datum can have dozens.
 * `withShift` gives the transforms for one formula. `warn` is called at most once, for the first place in doubt.
 */
export function byDistrict(
  datum: Datum,
  withShift: (values?: number[]) => Transforms,
  warn: (doubt: Message) => void,
): Transforms {
  const made = new Map<Shift | undefined, Transforms>();
  let hasWarned = false;
  let shift = datum.shifts.at(0);
  const current = (): Transforms => made.get(shift) ?? (made.set(shift, withShift(shift?.values)), current());
  const moveTo = (lonDeg: number, latDeg: number): void => {
    if (Number.isNaN(lonDeg + latDeg)) return;
    shift &&= shiftAt(datum, lonDeg, latDeg);
    const doubt = hasWarned ? undefined : doubtAbout(datum, shift, lonDeg, latDeg);
    if (doubt) warn(doubt);
    hasWarned ||= doubt !== undefined;
  };
  const first = current();
  return {
    toWgs84(x, y) {
      // Always the same formula finds the district, so that a vertex that two roads share lands in one place.
      const rough = first.toWgs84(x, y);
      moveTo(...rough);
      return current() === first ? rough : current().toWgs84(x, y);
    },
    fromWgs84(lonDeg, latDeg) {
      moveTo(lonDeg, latDeg);
      return current().fromWgs84(lonDeg, latDeg);
    },
  };
}
