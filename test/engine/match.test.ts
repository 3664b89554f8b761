import fc from 'fast-check';
import { OmmgpsError } from '../../src/engine/errors';
import { matchTrip } from '../../src/engine/match';
import { METHODS, SOURCE } from '../../src/engine/positions';
import { drive, guideOf, hideFixes, lonLat, match, START_MS, withoutOdometer, ZIGZAG } from './made-up-drive';

const guide = guideOf(ZIGZAG);
const trip = drive(ZIGZAG);
const logOf = (track, shiftMs = 0) => ({ timeMs: track.timeMs.map((ms) => ms + shiftMs), distanceM: track.odometerM });
const keepRows = (track, keep) =>
  Object.fromEntries(Object.entries(track).map(([name, values]) => [name, values?.filter((_, i) => keep(i))]));

describe('the rows of a result', () => {
  it.each(METHODS)('%s answers each row of a track once, rows without a fix or a time included', (method) => {
    const track = { ...hideFixes(trip.track, 40, 50), timeMs: trip.track.timeMs.slice().fill(NaN, -2) };
    const { positions, reasons } = match({ ...trip, track }, guide, { method });
    expect(Array.from(positions.trackRow)).toEqual([...track.timeMs.keys()]);
    expect(positions.timeMs).toEqual(track.timeMs);
    expect([reasons[45], reasons.at(-1)]).toEqual(['no_fix', 'no_time']);
  });

  it('gains rows from a separate odometer log where the track has a gap', () => {
    const track = keepRows(withoutOdometer(trip.track), (i) => i < 100 || i >= 160);
    const { positions, sources, errorsM } = match({ ...trip, track, odometer: logOf(trip.track) }, guide);
    expect(positions.timeMs).toEqual(trip.track.timeMs);
    expect([positions.trackRow[99], positions.trackRow[100], positions.trackRow[160]]).toEqual([99, -1, 100]);
    expect(sources[130]).toBe('odometer');
    expect(errorsM[130]).toBeLessThan(8);
  });

  it.each(METHODS)('%s puts positions on a regular clock', (method) => {
    const track = { ...trip.track, timeMs: trip.track.timeMs.map((ms) => ms + 300) };
    const { timeMs, lonDeg } = match({ track, rows: [] }, guide, { method, intervalS: 10 }).positions;
    expect(Array.from(timeMs.slice(0, 3))).toEqual([10, 20, 30].map((seconds) => START_MS + 1000 * seconds));
    expect(timeMs).toHaveLength(Math.floor((track.timeMs.at(-1) - START_MS) / 10_000));
    expect(lonDeg.every(Number.isFinite)).toBe(true);
  });

  it('follows a track whose times were cut to the minute', () => {
    const timeMs = trip.track.timeMs.map((ms) => 60_000 * Math.floor(ms / 60_000));
    const { errorsM } = match({ ...trip, track: { ...withoutOdometer(trip.track), timeMs } }, guide);
    expect(Math.max(...errorsM)).toBeLessThan(15);
  });

  it('gives speed, heading and the distance from the fix', () => {
    const { speedMps, headingDeg, offsetM } = match(drive(ZIGZAG, { speedAt: () => 10, noiseM: 0.1 }), guide).positions;
    expect(speedMps[40]).toBeCloseTo(10, 1);
    expect([Math.round(headingDeg[40]), Math.round(headingDeg[110]) % 360]).toEqual([90, 0]);
    expect(offsetM[40]).toBeLessThan(2);
  });
});

describe('a trip that cannot be matched', () => {
  const fails = (changes, context = { guide }) =>
    expect(() => matchTrip({ id: '1', track: trip.track, ...changes }, context));

  it('names the cause and the remedy', () => {
    fails({}, {}).toThrow(/needs lines.*--route/);
    fails({}, { guide: guideOf(ZIGZAG, [2, 48]) }).toThrow(/made-up route: .*do not overlap.*960 km apart/);
    fails({}, { guide: guideOf(ZIGZAG, [55, 10]) }).toThrow(/swapped/);
    fails({}, { guide: guideOf(ZIGZAG, [-10.02, 55]) }).toThrow(/minus sign/);
    fails({ odometer: logOf(trip.track, 86_400_000) }).toThrow(/2024-05-15T10:00.*does not overlap in time.*time zone/);
    fails({ track: hideFixes(trip.track, 0, Infinity) }).toThrow(/No row of the trip has coordinates/);
    fails({ track: { ...trip.track, timeMs: trip.track.timeMs.toReversed() } }).toThrow(/out of time order/);
    fails({ track: undefined }).toThrow(OmmgpsError);
  });

  it('is matched once its odometer clock offset is given', () => {
    const odometer = logOf(trip.track, 86_400_000);
    const { sources } = match({ ...trip, track: withoutOdometer(trip.track), odometer }, guide, {
      odometerClockOffsetS: 86_400,
    });
    expect(sources[100]).toBe('fused');
  });
});

describe('any track at all', () => {
  const metres = fc.oneof(fc.integer({ min: -300, max: 2900 }), fc.constantFrom(0, 800, 600));
  const row = fc.record({
    stepMs: fc.constantFrom(0, 100, 1000, 1000, 30_000, 4_000_000),
    place: fc.option(
      fc.tuple(
        metres,
        metres.map((northM) => northM % 1500),
      ),
      { nil: [NaN, NaN] },
    ),
    odometerM: fc.constantFrom(0, 0, 5, 12, 400, -900, NaN),
  });

  it('gets a row for each row, with coordinates exactly where the source says so, or our own error', () => {
    const options = fc.record({ method: fc.constantFrom(...METHODS), laneOffsetM: fc.constantFrom(0, 5) });
    const property = fc.property(fc.array(row, { minLength: 1, maxLength: 30 }), options, (rows, settings) => {
      let [timeMs, odometerM] = [START_MS, 0];
      const track = {
        timeMs: Float64Array.from(rows, ({ stepMs }) => (timeMs += stepMs)),
        lonDeg: Float64Array.from(rows, ({ place }) => lonLat(place)[0]),
        latDeg: Float64Array.from(rows, ({ place }) => lonLat(place)[1]),
        odometerM: Float64Array.from(rows, (step) => step.odometerM * 0 + (odometerM += step.odometerM || 0)),
      };
      if (settings.method !== 'raw' && track.lonDeg.every(Number.isNaN)) {
        expect(() => matchTrip({ id: '1', track }, { guide }, settings)).toThrow(OmmgpsError);
        return;
      }
      const { positions } = matchTrip({ id: '1', track }, { guide }, settings);
      expect(positions.length).toBe(rows.length);
      expect(Array.from(positions.lonDeg, Number.isFinite)).toEqual(
        Array.from(positions.source, (code) => code !== SOURCE.none),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});
