import { distanceM } from '../../src/engine/geodesy/distance';
import { LiveMatcher } from '../../src/engine/methods/live/live-matcher';
import { prepareGuide } from '../../src/engine/roads/guide';
import { asciiMap, blind, match } from './roads/network/ascii-map';

// From E to J, by F or by I is equally far. Only a gyro can tell which.
const town = asciiMap(`
  A---------B
            |
            |
            |
            C---------D
                      |
                      |
                      |
            K---------L
            |
            |
            |
            M------1--E---------F
                      |         |
                      |         |
                      |         |
                      I---------J--------2--------N
`);
const streets = town.lines('ABCDLKME', 'EFJ', 'EIJ', 'JN');
const FORK = { from: 115, to: 180 };

/** The yaw rate in rad/s, from the true track. */
function withGyro(track, convert = (radps: number, row: number) => radps + 0 * row) {
  const { truth } = track;
  const headingRad = (row) => {
    const [[lon1, lat1], [lon2, lat2]] = [truth[Math.max(0, row - 1)], truth[Math.min(truth.length - 1, row + 1)]];
    return Math.atan2(lat2 - lat1, (lon2 - lon1) * Math.cos((lat1 * Math.PI) / 180));
  };
  const turnRad = (row) => Math.asin(Math.sin(headingRad(row) - headingRad(Math.max(0, row - 1))));
  return { ...track, yawRate: Float64Array.from(truth, (_, row) => convert(turnRad(row), row)) };
}

const through = (way: string) =>
  blind(town.drive(`ABCDLKME${way}JN`, { noiseM: 2, odometer: true }), FORK.from, FORK.to);
const lowest = ({ positions }) => Math.min(...positions.confidence.subarray(FORK.from, FORK.to));

describe('a yaw rate', () => {
  it('is needed: without it, two ways of one length stay in doubt', () => {
    expect(lowest(match(streets, through('F')))).toBeLessThan(0.9);
  });

  it.each([
    ['rad/s', (radps) => radps],
    ['deg/s, right positive, with a bias', (radps) => 0.7 - 57.3 * radps],
    ['raw counts', (radps) => 940 * radps - 6],
  ])('in %s picks the branch in an outage', (_, convert) => {
    for (const way of 'FI') {
      const result = match(streets, withGyro(through(way), convert));
      expect(result.roads).toBe(`ABCDLKME E${way}J JN`);
      expect(lowest(result)).toBeGreaterThan(0.9);
      expect(result.notices).toEqual([]);
    }
  });

  it('fixes the place along a route by its bends, when the odometer is 3% out', () => {
    const track = blind(town.drive('ABCDLKMEFJ', { noiseM: 2, odometer: true }), 15);
    track.odometerM = track.odometerM.map((metres) => 1.03 * metres);
    const route = town.lines('ABCDLKMEFJN');
    expect(match(route, track, {}, 'route').worstErrorM).toBeGreaterThan(35);
    expect(match(route, withGyro(track), {}, 'route').worstErrorM).toBeLessThan(15);
  });

  it.each([
    ['all zero', () => 0],
    ['of another drive', (_, row) => 0.2 * Math.sin(row / 5)],
  ])('that is %s changes nothing, and says so', (_, convert) => {
    const result = match(streets, withGyro(through('F'), convert));
    expect(result.positions.routeM).toEqual(match(streets, through('F')).positions.routeM);
    expect(result.notices.map(({ code }) => code)).toContain('yaw-rate-unused');
  });

  it.each([...'FI'])('leads LiveMatcher by %s before any fix shows the way', (way) => {
    const track = withGyro(through(way));
    const matcher = new LiveMatcher({ guide: prepareGuide(streets, 'roads') });
    const positions = Array.from(track.timeMs, (timeMs, row) => {
      const [lonDeg, latDeg, odometerM, yawRate] = ['lonDeg', 'latDeg', 'odometerM', 'yawRate'].map(
        (key) => track[key][row],
      );
      return matcher.step({ timeMs, lonDeg, latDeg, odometerM, yawRate });
    });
    const row = 152;
    expect(positions[row].roadId).toBe(`E${way}J`);
    expect(distanceM(positions[row].lonDeg, positions[row].latDeg, ...track.truth[row])).toBeLessThan(25);
  });
});
