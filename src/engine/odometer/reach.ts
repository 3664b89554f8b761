/** On simulated detours through canyons, up to a quarter of the fixes were out of reach too. */
const UNREACHABLE_SHARE = 0.3;

/** A fix of an excursion from the road, against the places where that starts and ends. */
export interface Stray {
  fromStartM: number;
  fromEndM: number;
  /** By the odometer, since the start. */
  drivenM: number;
}

/**
 * A long reflection can lead the fixes away as smoothly as a detour does. It shows afterwards, in that they leap out or
 * back: the vehicle could not have got to them and on to the end within the `totalM` that it drove.
 */
export function isUndrivable(strays: Stray[], totalM: number, slackM: number): boolean {
  const unreachable = strays.filter(
    ({ fromStartM, fromEndM, drivenM }) => fromStartM > drivenM + slackM || fromEndM > totalM - drivenM + slackM,
  );
  return unreachable.length > UNREACHABLE_SHARE * strays.length;
}
