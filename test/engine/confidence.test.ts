import { distanceM } from '../../src/engine/geodesy/distance';
import { matchTrip } from '../../src/engine/match';
import { SOURCE } from '../../src/engine/positions';
import { prepareGuide } from '../../src/engine/roads/guide';
import { asciiMap, blind, match } from './roads/network/ascii-map';

const town = asciiMap(`
  A-1-------B---------C---------D-------2-E
            |         |         |
            |         |         |
            |         |         |
            F---------G---------H
`);
const streets = town.lines('AB', 'BC', 'CD', 'DE', 'BF', 'CG', 'DH', 'FG', 'GH');
const errorsM = ({ positions }, { truth }) =>
  truth.map(([lon, lat], row) => distanceM(lon, lat, positions.lonDeg[row], positions.latDeg[row]));
const shiftNorth = (track, from: number, to: number, metresOf: (row: number) => number) => {
  for (let row = from; row < to; row++) track.latDeg[row] += metresOf(row) / 111_200;
  return track;
};

describe('confidence', () => {
  it('is high on a plain drive, for positions and roads, with no warning', () => {
    const { positions, path, notices } = match(streets, town.drive('1BFGCD2', { noiseM: 3 }));
    expect(positions.confidence.filter((each) => each >= 0.99).length).toBeGreaterThan(0.9 * positions.length);
    expect(Math.min(...path.map(({ confidence }) => confidence))).toBeGreaterThan(0.95);
    expect(notices).toEqual([]);
  });

  it.each(['1BFGCD2', '1BCGHD2'])('is low where an outage leaves two ways open, and sigma covers both: %s', (way) => {
    const track = blind(town.drive(way, { noiseM: 3, odometer: true }), 12, 94);
    const result = match(streets, track);
    expect(result.positions.confidence[38]).toBeLessThan(0.8);
    expect(result.positions.confidence[5]).toBeGreaterThan(0.99);
    errorsM(result, track).forEach((errorM, row) =>
      expect(errorM).toBeLessThan(Math.max(15, 3 * result.positions.sigmaM[row])),
    );
    expect(result.notices.map(({ message }) => message)).toEqual([expect.stringMatching(/doubtful in \d+ stretch/)]);
  });

  it('allows for a freeze where sparse fixes repeat and then move on briskly', () => {
    const road = asciiMap('A---------------------------------------B', { scale: 10 });
    const track = road.drive('AB', { intervalS: 30, noiseM: 3 });
    // The vehicle crawls at first, so that one interval could just cover the frozen stretch.
    track.timeMs = track.timeMs.map((ms, row) => ms + 40_000 * Math.min(2, Math.max(0, row - 11)));
    for (const axis of [track.lonDeg, track.latDeg]) axis[11] = axis[10];
    const result = match(road.lines('AB'), track);
    expect(errorsM(result, track)[11]).toBeLessThan(5 * result.positions.sigmaM[11]);
  });
});

describe('the noise of a fix', () => {
  it('counts each fix’s own accuracy', () => {
    const plain = () => town.drive('1BCD2', { noiseM: 1, intervalS: 10 });
    const track = plain();
    track.lonDeg[3] += 40 / 67_700;
    const accuracyM = track.timeMs.map((_, row) => (row === 3 ? 60 : 2));
    const [unstated, stated] = [track, { ...track, accuracyM }].map((each) => errorsM(match(streets, each), track)[3]);
    expect(unstated).toBeGreaterThan(25);
    expect(stated).toBeLessThan(unstated / 2);
  });

  it.each([
    [true, 5],
    // Without one, a precise receiver cannot be told from a filtered one.
    [false, 2.5],
  ])('lets a precise receiver show a change of lane of 6 m (odometer: %s)', (odometer, shownM) => {
    const track = town.drive('1BCD2', { noiseM: 0.2, odometer });
    const laneM = (row) => 6 * Math.max(0, Math.min(1, (row - 30) / 5));
    shiftNorth(track, 0, track.timeMs.length, laneM);
    const { latDeg } = match(streets, track).positions;
    expect((latDeg[60] - latDeg[15]) * 111_200).toBeGreaterThan(shownM);
  });

  it('keeps a parked vehicle still while its fixes wander off the road', () => {
    const track = town.drive('1B....CD2', { noiseM: 1 });
    const wandering = town.drive('1B....CD2', { noiseM: 20, driftS: 90 });
    for (let row = 16; row < 256; row++) {
      const share = Math.min(1, (row - 16) / 60, (256 - row) / 10);
      for (const axis of ['lonDeg', 'latDeg']) track[axis][row] += share * (wandering[axis][row] - track[axis][row]);
    }
    const result = match(streets, track);
    expect(result.roads).toBe('AB BC CD DE');
    expect(result.sources).not.toContain('off_road');
    expect(result.worstErrorM).toBeLessThan(30);
  });
});

describe.each(['smooth', 'live'])('%s, with a route and the streets around it', (method) => {
  const context = { guide: prepareGuide(town.lines('ABCDE'), 'route'), roads: prepareGuide(streets, 'roads') };
  const run = (way: string) => {
    const track = town.drive(way, { noiseM: 2, odometer: true });
    const result = matchTrip({ id: 'trip', track }, context, { method });
    return { ...result, roads: result.path.map(({ roadId }) => roadId).join(' '), errorsM: errorsM(result, track) };
  };

  it('prefers the route', () => expect(run('1BCD2').roads).toBe('ABCDE'));

  it('follows a detour on the streets, and comes back', () => {
    const { roads, positions, errorsM } = run('1BFGCD2');
    expect(roads).toMatch(/^ABCDE (AB )?BF FG CG (CD )?ABCDE$/);
    expect(positions.source).not.toContain(SOURCE.off_road);
    expect(Math.max(...errorsM)).toBeLessThan(method === 'live' ? 40 : 12);
  });
});

describe('live on streets', () => {
  it('uses no later fix', () => {
    const track = town.drive('1BFGCD2', { noiseM: 3, odometer: true });
    const first = Object.fromEntries(Object.entries(track).map(([name, values]) => [name, values?.slice(0, 50)]));
    const [whole, cut] = [track, first].map((each) => match(streets, each, { method: 'live' }));
    for (const field of ['lonDeg', 'latDeg', 'sigmaM', 'confidence'])
      expect(cut.positions[field]).toEqual(whole.positions[field].subarray(0, 50));
    expect(whole.roads).toBe('AB BF FG -CG CD DE');
  });
});
