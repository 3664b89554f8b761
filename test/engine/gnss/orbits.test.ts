import { keplerState } from '../../../src/engine/gnss/kepler-orbit';
import { Orbits } from '../../../src/engine/gnss/orbits';
import { readGnss, simulateTrip } from '../../simulator/trip';

it('follows each orbit to 5 mm and 2 mm/s, from one end of an arc to the other', async () => {
  const { files } = await simulateTrip({ town: { routeLengthM: 1000 } });
  const { ephemerides } = readGnss(files['drive.obs'], files['drive.nav']).navigation;
  expect(ephemerides.length).toBeGreaterThan(5);
  for (const ephemeris of ephemerides) {
    const orbits = new Orbits([ephemeris]);
    for (let timeS = ephemeris.orbitTimeS; timeS < ephemeris.orbitTimeS + 600; timeS += 7) {
      const { middleS, value, rate, bend, twist } = orbits.arcAt(ephemeris.satellite, timeS);
      const [before, exact, after] = [-0.5, 0, 0.5].map((stepS) => keplerState(ephemeris, timeS + stepS));
      const t = timeS - middleS;
      for (const axis of ['xM', 'yM', 'zM']) {
        const placeM = value[axis] + t * (rate[axis] + t * (bend[axis] + t * twist[axis]));
        const speedMps = rate[axis] + t * (2 * bend[axis] + 3 * t * twist[axis]);
        expect(Math.abs(placeM - exact[axis])).toBeLessThan(0.005);
        expect(Math.abs(speedMps - (after[axis] - before[axis]))).toBeLessThan(0.002);
      }
    }
  }
});
