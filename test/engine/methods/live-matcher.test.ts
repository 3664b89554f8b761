import { distanceM } from '../../../src/engine/geodesy/distance';
import { LiveMatcher } from '../../../src/engine/methods/live/live-matcher';
import { mean } from '../../mean';
import { drive, guideOf, hideFixes, lonLat, match, START_MS, ZIGZAG } from '../made-up-drive';

const guide = guideOf(ZIGZAG);
const epochsOf = ({ timeMs, lonDeg, latDeg, odometerM }) =>
  Array.from(timeMs, (ms, i) => ({ timeMs: ms, lonDeg: lonDeg[i], latDeg: latDeg[i], odometerM: odometerM[i] }));

describe('LiveMatcher', () => {
  it('answers each epoch as the live method does on the whole trip', () => {
    const trip = drive(ZIGZAG);
    const track = hideFixes(trip.track, 100, 150);
    const batch = match({ ...trip, track }, guide, { method: 'live' });
    const matcher = new LiveMatcher({ guide });
    epochsOf(track).forEach((epoch, i) => {
      const position = matcher.step(epoch);
      expect(position.source).toBe(batch.sources[i]);
      expect(position.routeM).toBeCloseTo(batch.positions.routeM[i], 3);
      expect(position.sigmaM).toBeCloseTo(batch.positions.sigmaM[i], 3);
    });
  });

  it('takes an odometer that is read less often than GPS', () => {
    const { track, rows } = drive(ZIGZAG, { intervalS: 0.2 });
    const matcher = new LiveMatcher({ guide });
    const positions = epochsOf(track).map((epoch, i) =>
      matcher.step(i % 5 ? { ...epoch, odometerM: undefined } : epoch),
    );
    expect(mean(positions.map(({ lonDeg, latDeg }, i) => distanceM(lonDeg, latDeg, ...rows[i].truth)))).toBeLessThan(4);
    expect(new Set(positions.slice(20).map(({ source }) => source))).toEqual(new Set(['fused']));
  });

  it('has no position before its first fix, and refuses time running backwards without losing its place', () => {
    const matcher = new LiveMatcher({ guide });
    expect(matcher.step({ timeMs: START_MS })).toMatchObject({ source: 'none', reason: 'no_fix', lonDeg: NaN });
    const [lonDeg, latDeg] = lonLat([300, 0]);
    matcher.step({ timeMs: START_MS + 1000, lonDeg, latDeg });
    expect(() => matcher.step({ timeMs: START_MS })).toThrow(/time order/);
    expect(matcher.step({ timeMs: START_MS + 2000, lonDeg, latDeg }).routeM).toBeCloseTo(300, -1);
  });

  it('refuses a context with no lines', () => {
    expect(() => new LiveMatcher({})).toThrow(/needs lines/);
  });
});

describe('live on a recorded trip', () => {
  it.each([40, 170, 333])('gives the same answers when cut off after %s epochs', (count) => {
    const trip = drive(ZIGZAG, { noiseM: 10, factor: 1.2 });
    const cut = Object.fromEntries(Object.entries(trip.track).map(([name, values]) => [name, values.slice(0, count)]));
    const [whole, early] = [trip.track, cut].map(
      (track) => match({ track, rows: [] }, guide, { method: 'live' }).positions,
    );
    for (const name of ['lonDeg', 'latDeg', 'routeM', 'sigmaM', 'source', 'reason', 'speedMps', 'odometerFactor']) {
      expect(early[name]).toEqual(whole[name].slice(0, count));
    }
  });
});
