import { bearingDeg, distanceM, wrapDeg } from '../../src/engine/geodesy/distance';
import { readOdometer } from '../../src/formats/inputs/read-odometer';
import { csvRows, OPEN_SKY, simulateTrip, textOf } from './trip';

const town = { ...OPEN_SKY, routeLengthM: 2500 };
const yawRatesOf = async ({ files }) => (await readOdometer([files['odometer.csv']], {}, () => undefined)).log.yawRate;

describe('the gyro', () => {
  it('adds up to the turns of the true track, left positive', async () => {
    const trip = await simulateTrip({ town, gyro: { fitted: true, biasRadps: 0, noiseRadps: 0, scaleError: 0 } });
    const { lonDeg, latDeg } = trip.truth;
    let [leftDeg, startDeg, mostDeg] = [0, NaN, 0];
    (await yawRatesOf(trip)).slice(0, -1).forEach((radps, i) => {
      leftDeg += (radps * 180) / Math.PI;
      const step = [lonDeg[i], latDeg[i], lonDeg[i + 1], latDeg[i + 1]] as const;
      if (distanceM(...step) < 1) return;
      startDeg ||= bearingDeg(...step) + leftDeg;
      mostDeg = Math.max(mostDeg, Math.abs(leftDeg));
      expect(Math.abs(wrapDeg(bearingDeg(...step) + leftDeg - startDeg))).toBeLessThan(4);
    });
    expect(mostDeg).toBeGreaterThan(45);
  });

  it('has a bias, which shows at the terminus, and changes nothing else in the trip', async () => {
    const fitted = await simulateTrip({ town, gyro: { fitted: true, biasRadps: 0.05, noiseRadps: 0 } });
    const plain = await simulateTrip({ town });
    const [standingRadps] = await yawRatesOf(fitted);
    expect(Math.abs(standingRadps)).toBeGreaterThan(0.001);
    expect(Math.abs(standingRadps)).toBeLessThan(0.07);
    expect(await yawRatesOf(plain)).toBeUndefined();
    expect(csvRows(fitted.files['odometer.csv']).map((row) => row.slice(0, 2))).toEqual(
      csvRows(plain.files['odometer.csv']),
    );
    expect(textOf(fitted.files['drive.obs'])).toBe(textOf(plain.files['drive.obs']));
  });
});
