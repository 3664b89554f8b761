/** How a bus brakes and pulls away. */
const ACCELERATION_MPS2 = 1;

/** Seconds to cover a distance from rest, or to rest. */
export function runUpS(lengthM: number, cruiseMps = Infinity): number {
  const rampM = cruiseMps ** 2 / (2 * ACCELERATION_MPS2);
  return lengthM < rampM ? Math.sqrt((2 * lengthM) / ACCELERATION_MPS2) : (lengthM + rampM) / cruiseMps;
}
