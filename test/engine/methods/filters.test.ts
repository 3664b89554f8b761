import { mean } from '../../mean';
import {
  BLOCK,
  drive,
  guideOf,
  hideFixes,
  match,
  shiftFixes,
  townSpeed,
  toPlane,
  withoutOdometer,
  ZIGZAG,
} from '../made-up-drive';

const zigzag = guideOf(ZIGZAG);
const count = (values, wanted) => values.filter((value) => value === wanted).length;
const steps = (values) => Array.from(values.slice(1), (value, i) => value - values[i]);

describe.each(['smooth', 'live'])('%s on made-up drives', (method) => {
  const run = (trip, guide = zigzag, settings = {}) => match(trip, guide, { method, ...settings });
  // Live has to learn the direction and the odometer first, and notices events late.
  const slack = method === 'live' ? 1.6 : 1;

  it('beats its fixes, and finds the odometer factor', () => {
    const result = run(drive(ZIGZAG, { noiseM: 8, factor: 1.03 }));
    expect(mean(result.errorsM)).toBeLessThan(5 * slack);
    expect(result.positions.odometerFactor.at(-1)).toBeCloseTo(1.03, 1);
    expect(result.positions.odometerFactor.at(-1)).toBeGreaterThan(1.015);
    expect(count(result.sources, 'fused')).toBeGreaterThan(0.95 * result.sources.length);
  });

  it.each([0.1, 1, 10, 30, 120])('works at one fix in %s s, with and without an odometer', (intervalS) => {
    const trip = drive(ZIGZAG, { intervalS });
    for (const track of [trip.track, withoutOdometer(trip.track)]) {
      const result = run({ ...trip, track });
      expect(mean(result.errorsM)).toBeLessThan(4.5);
      expect(result.sources).not.toContain('off_road');
    }
  });

  it('starts and ends anywhere, and drives a line against the way it is drawn', () => {
    // prettier-ignore
    const result = run(drive([[1700, 100], [1700, 600], [800, 600], [800, 200]]));
    expect(mean(result.errorsM)).toBeLessThan(3 * slack);
    expect(result.path.at(-1).forward).toBe(false);
  });

  it('counts laps of a closed loop', () => {
    const result = run(drive([...BLOCK, ...BLOCK.slice(1), ...BLOCK.slice(1)]), guideOf(BLOCK));
    expect(mean(result.errorsM)).toBeLessThan(3.5 * slack);
    expect(Math.abs(result.positions.routeM.at(-1) - result.positions.routeM[10] - 5300)).toBeLessThan(60);
  });

  it.each([60, 90, 120])('keeps faith with the odometer on a loop that is seen every %s s', (intervalS) => {
    const laps = [BLOCK[0], ...Array(15).fill(BLOCK.slice(1)).flat()];
    const result = run(drive(laps, { intervalS }), guideOf(BLOCK));
    expect(result.codes).not.toContain('odometer-scale');
    expect(mean(result.errorsM)).toBeLessThan(5);
  });

  it('goes round again where the ends of a loop do not quite meet', () => {
    const result = run(drive([...BLOCK, ...BLOCK.slice(1)]), guideOf([...BLOCK.slice(0, -1), [0, 40]]));
    expect(mean(result.errorsM)).toBeLessThan(5 * slack * slack);
    expect(result.positions.routeM.at(-1)).toBeGreaterThan(3400);
  });

  it('turns round at the end of a line and comes back', () => {
    const result = run(drive([...ZIGZAG, ...ZIGZAG.toReversed().slice(1)]));
    expect(mean(result.errorsM)).toBeLessThan(3.5 * slack);
    expect(result.path.map((pass) => pass.forward).slice(-2)).toEqual([true, false]);
  });

  it('tells the passes of a retraced street apart', () => {
    // prettier-ignore
    const spur = [[0, 0], [500, 0], [500, 400], [500, 0], [1000, 0]];
    const trip = drive(spur);
    const { routeM } = run(trip, guideOf(spur)).positions;
    expect(Math.max(...trip.rows.slice(10).map((row, i) => Math.abs(routeM[i + 10] - row.drivenM)))).toBeLessThan(20);
  });

  it('bridges an outage by odometer, and admits its doubt', () => {
    const trip = drive(ZIGZAG);
    const result = run({ ...trip, track: hideFixes(trip.track, 200, 400) });
    expect(new Set(result.sources.slice(200, 400))).toEqual(new Set(['odometer']));
    expect(new Set(result.reasons.slice(200, 400))).toEqual(new Set(['no_fix']));
    expect(Math.max(...result.errorsM.slice(200, 400))).toBeLessThan(12 * slack * slack);
    expect(result.positions.sigmaM[300]).toBeGreaterThan(1.5 * result.positions.sigmaM[150]);
  });

  it.each([
    ['one wild fix', 100, 101, [3000, -4000]],
    ['a wild first fix', 0, 1, [1700, 300]],
    ['twenty seconds of fixes 45 m ahead', 130, 150, [0, 45]],
  ])('shrugs off %s', (_, from, to, byM) => {
    const trip = drive(ZIGZAG);
    const result = run({ ...trip, track: shiftFixes(trip.track, from, to, byM) });
    expect(Math.max(...result.errorsM.slice(method === 'live' ? 10 : 0))).toBeLessThan(10 * slack);
    expect(result.sources.slice(method === 'live' ? 10 : 0)).not.toContain('off_road');
  });

  it('marks a detour off_road, at its fixes, and rejoins', () => {
    // prettier-ignore
    const trip = drive([[0, 0], [800, 0], [800, 600], [1000, 600], [1000, 800], [1400, 800], [1400, 600], [1700, 600], [1700, -200]]);
    for (const track of [trip.track, withoutOdometer(trip.track)]) {
      const result = run({ ...trip, track });
      const sourcesWhere = (test) =>
        new Set(result.sources.filter((_, i) => test(toPlane(...trip.rows[i].truth), trip.rows[i].drivenM)));
      expect(sourcesWhere(([x, y]) => y > 790 && x > 1100)).toEqual(new Set(['off_road']));
      expect(sourcesWhere((_, drivenM) => drivenM < 1570 || drivenM > 2550)).not.toContain('off_road');
      expect(mean(result.errorsM)).toBeLessThan(4 * slack ** 3);
    }
  });

  it('holds still through a long layover while GPS wanders', () => {
    const speedAt = (timeS) => townSpeed(timeS) * Math.min(1, Math.max(0, 60 - timeS, timeS - 1860) / 10);
    const { positions, sources } = run(drive(ZIGZAG, { noiseM: 8, speedAt }));
    const standing = positions.routeM.slice(61, 1860);
    expect(Math.max(...standing) - Math.min(...standing)).toBeLessThanOrEqual(method === 'live' ? 10 : 0);
    expect(sources).not.toContain('off_road');
  });

  it.each([
    ['a reset', (metres, i, all) => (i < 200 ? metres : metres - all[200]), 'odometer-jump'],
    ['a roll-over', (metres) => metres % 6553.6, 'odometer-jump'],
    ['one absurd reading', (metres, i) => (i === 200 ? 9e6 : metres), 'odometer-jump'],
    [
      'a sensor stuck at speed',
      (metres, i, all) => (i < 160 ? metres : i < 260 ? all[160] : metres - all[259] + all[160]),
      'odometer-stuck',
    ],
    ['a stuck sensor that catches up', (metres, i, all) => (i >= 160 && i < 260 ? all[160] : metres), 'odometer-stuck'],
    ['missing readings', (metres, i) => (i % 5 === 0 && (i < 200 || i > 260) ? metres : NaN), undefined],
    ['steps of 100 m', (metres) => 100 * Math.floor(metres / 100), undefined],
    ['steps of 10 m', (metres) => 10 * Math.floor(metres / 10), undefined],
    ['a scale 10% out', (metres) => metres * 1.1, undefined],
    ['feet taken for metres', (metres) => metres / 0.3048, 'odometer-scale'],
    ['kilometres taken for metres', (metres) => metres / 1000, 'odometer-scale'],
    ['a scale 6% out', (metres) => metres * 1.06, undefined],
    ['a sensor that never counts', () => 7, method === 'live' ? undefined : 'odometer-dead'],
  ])('survives %s in the odometer', (_, damage, code) => {
    const trip = drive(ZIGZAG);
    const result = run({ ...trip, track: { ...trip.track, odometerM: trip.track.odometerM.map(damage) } });
    // Live cannot know a wrong unit until it has driven some way.
    expect(mean(result.errorsM.slice(method === 'live' ? 130 : 0))).toBeLessThan(4.5 * slack);
    if (code) expect(result.codes).toContain(code);
  });

  it.each([1, 0.3048])('does not take leaping fixes for a wrong unit, when the true one is %s m', (unitM) => {
    const trip = drive(ZIGZAG, { noiseM: 10 });
    let track = { ...trip.track, odometerM: trip.track.odometerM.map((metres) => metres / unitM) };
    for (let row = 7; row < trip.rows.length; row += 13) track = shiftFixes(track, row, row + 1, [150, -200]);
    const { positions, codes } = run({ ...trip, track });
    expect(codes.includes('odometer-scale')).toBe(unitM !== 1);
    expect(positions.odometerFactor.at(-1) / unitM).toBeCloseTo(1.01, 1);
  });

  it('survives a sensor that does not wake after a stop', () => {
    const speedAt = (timeS) => townSpeed(timeS) * Math.min(1, Math.max(0, 100 - timeS, timeS - 130) / 10);
    const trip = drive(ZIGZAG, { speedAt });
    const odometerM = trip.track.odometerM.map((metres, i, all) =>
      i < 120 ? metres : i < 300 ? all[120] : metres - all[299] + all[120],
    );
    expect(mean(run({ ...trip, track: { ...trip.track, odometerM } }).errorsM)).toBeLessThan(4 * slack * slack);
  });

  it.each([17, -4.5, 1.5, 120])('finds and reports an odometer clock %s s ahead', (offsetS) => {
    const trip = drive(ZIGZAG);
    const odometer = { timeMs: trip.track.timeMs.map((ms) => ms + 1000 * offsetS), distanceM: trip.track.odometerM };
    const result = run({ ...trip, track: withoutOdometer(trip.track), odometer });
    expect(Math.abs(result.odometerClockOffsetS - offsetS)).toBeLessThan(0.5);
    expect(result.codes).toContain('odometer-clock-offset');
    expect(mean(result.errorsM.slice(-100))).toBeLessThan(4 * slack);
  });

  it('sees through a feed that repeats each fix five times', () => {
    const trip = drive(ZIGZAG);
    const hold = (_, i, all) => all[i - (i % 5)];
    const track = {
      ...withoutOdometer(trip.track),
      lonDeg: trip.track.lonDeg.map(hold),
      latDeg: trip.track.latDeg.map(hold),
    };
    const { errorsM, reasons } = run({ ...trip, track });
    expect(mean(errorsM.slice(10, -5))).toBeLessThan(4 * slack * slack);
    expect(reasons.slice(100, 106)).toEqual(['', ...Array(4).fill('stale_fix'), '']);
  });

  it('works across the 180th meridian and in the far north', () => {
    for (const origin of [
      [179.99, -17],
      [15, 78],
    ]) {
      expect(mean(run(drive(ZIGZAG, { origin }), guideOf(ZIGZAG, origin)).errorsM)).toBeLessThan(3 * slack);
    }
  });

  it('matches a track without times in row order', () => {
    const trip = drive(ZIGZAG, { intervalS: 7 });
    const result = run({
      ...trip,
      track: { ...withoutOdometer(trip.track), timeMs: trip.track.timeMs.map(() => NaN) },
    });
    expect(mean(result.errorsM)).toBeLessThan(4.5);
    expect(result.positions.speedMps.every(Number.isNaN)).toBe(true);
  });

  it('estimates the lane unless it is given or turned off', () => {
    // prettier-ignore
    const straight = guideOf([[0, 0], [6000, 0]]);
    // prettier-ignore
    const trip = drive([[0, -4], [6000, -4]], { noiseM: 2 });
    const northM = (settings) => {
      const { lonDeg, latDeg } = run(trip, straight, settings).positions;
      return toPlane(lonDeg[600], latDeg[600])[1];
    };
    expect(northM({})).toBeLessThan(-2);
    expect(northM({ estimateLane: false })).toBeCloseTo(0, 2);
    expect(northM({ laneOffsetM: -6 })).toBeCloseTo(-6, 2);
  });
});

describe('smooth', () => {
  it('never goes backwards or outruns the odometer', () => {
    const trip = drive(ZIGZAG, { noiseM: 25 });
    const drivenM = steps(trip.track.odometerM);
    steps(match(trip, zigzag).positions.routeM).forEach((stepM, i) => {
      expect(stepM).toBeGreaterThanOrEqual(0);
      expect(stepM).toBeLessThan(1.1 * drivenM[i] + 8);
    });
  });

  it('counts the odometer back from the first fix, and on from the last', () => {
    const trip = drive(ZIGZAG);
    const result = match({ ...trip, track: hideFixes(hideFixes(trip.track, 0, 120), 400, Infinity) }, zigzag);
    expect(Math.max(...result.errorsM)).toBeLessThan(20);
  });

  it('invents no position before the first fix or after the last when there is no odometer', () => {
    const trip = drive(ZIGZAG);
    const track = withoutOdometer(hideFixes(hideFixes(hideFixes(trip.track, 0, 20), 200, 210), 400, Infinity));
    const { sources } = match({ ...trip, track }, zigzag);
    expect([sources[19], sources[20], sources[205], sources[399], sources[400]]).toEqual([
      'none',
      'gps',
      'interpolated',
      'gps',
      'none',
    ]);
  });

  it('absorbs a street that has become 60 m longer than its line', () => {
    // prettier-ignore
    const bays = [[0, 0], [800, 0], [800, 600], [1100, 600], [1100, 615], [1130, 615], [1130, 585], [1160, 585], [1160, 600], ...ZIGZAG.slice(3)];
    const result = match(drive(bays), zigzag);
    expect(mean(result.errorsM)).toBeLessThan(5);
    expect(result.lines).toHaveLength(1);
  });

  it('names a fix that it set aside', () => {
    const trip = drive(ZIGZAG);
    const { sources, reasons } = match({ ...trip, track: shiftFixes(trip.track, 100, 101, [0, 300]) }, zigzag);
    expect([sources[100], reasons[100], reasons[99]]).toEqual(['odometer', 'outlier', '']);
  });
});
