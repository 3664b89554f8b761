import { Calibration } from '../../../src/engine/methods/paper/calibration';
import { estimateCorrection } from '../../../src/engine/methods/paper/correction';
import { mean } from '../../mean';
import { drive, guideOf, hideFixes, match, shiftFixes, toPlane, withoutOdometer, ZIGZAG } from '../made-up-drive';

describe('the correction and CDOP', () => {
  const offsetsOf = (bearingsRad, eastM, northM) =>
    bearingsRad.map((bearingRad) => ({
      bearingRad,
      rightM: eastM * Math.cos(bearingRad) - northM * Math.sin(bearingRad),
    }));

  it.each([30, 60, 90])('recovers a constant error around a bend of %s°, with CDOP = 2 / (√n sin a)', (angleDeg) => {
    const angleRad = (angleDeg * Math.PI) / 180;
    const correction = estimateCorrection(offsetsOf([...Array(5).fill(0.4), ...Array(5).fill(0.4 + angleRad)], 7, -12));
    expect(correction.cdop).toBeCloseTo(2 / (Math.sqrt(10) * Math.sin(angleRad)), 9);
    expect(correction.eastM).toBeCloseTo(7, 9);
    expect(correction.northM).toBeCloseTo(-12, 9);
    expect(correction.residualRmsM).toBeCloseTo(0, 9);
  });

  it('corrects only across a straight road', () => {
    const correction = estimateCorrection(offsetsOf(Array(10).fill(0), 7, -12));
    expect(correction.cdop).toBe(Infinity);
    expect(correction.eastM).toBeCloseTo(7, 9);
    expect(correction.northM).toBeCloseTo(0, 9);
  });
});

describe('the odometer factor', () => {
  const steps = Array.from({ length: 300 }, (_, timeS) => {
    const odometerM = 6 + (timeS % 7);
    return { timeS, odometerM, gpsM: odometerM * (1 + timeS / 4000) + Math.sin(timeS) };
  });

  it.each([
    ['(1)', 1000, 1],
    ['(2) and (3)', 60, 0.97],
  ])('follows equation %s', (_, windowS, decay) => {
    const calibration = new Calibration(windowS, decay);
    for (const { timeS, gpsM, odometerM } of steps) calibration.add(timeS, gpsM, odometerM, odometerM ** 2);
    const sum = (term) =>
      steps.slice(-windowS - 1).reduce((total, step) => total + decay ** (299 - step.timeS) * term(step), 0);
    expect(calibration.factor).toBeCloseTo(
      sum((step) => step.gpsM * step.odometerM) / sum((step) => step.odometerM ** 2),
      10,
    );
  });
});

describe('ommgps', () => {
  const guide = guideOf(ZIGZAG);
  const run = (trip, settings = {}) => match(trip, guide, { method: 'ommgps', ...settings });
  const clean = drive(ZIGZAG, { noiseM: 0.5 });

  it.each([0.95, 1.05])('calibrates C to %s, and holds it while tracing an outage', (factor) => {
    const trip = drive(ZIGZAG, { noiseM: 0.5, factor });
    const { positions, sources, errorsM } = run(
      { ...trip, track: hideFixes(trip.track, 300, 380) },
      { cornerRoundingM: 0 },
    );
    expect(Math.abs(positions.odometerFactor[299] - factor)).toBeLessThan(0.005);
    expect(new Set(positions.odometerFactor.slice(299, 380)).size).toBe(1);
    expect(new Set(sources.slice(300, 380))).toEqual(new Set(['odometer']));
    expect(Math.max(...errorsM.slice(300, 380))).toBeLessThan(5);
  });

  it.each([
    ['far_from_line', (track) => shiftFixes(track, 50, 51, [0, 30]), {}],
    ['distance_error', (track) => shiftFixes(track, 50, 51, [15, 0]), {}],
    ['bearing_error', (track) => shiftFixes(track, 50, 51, [0, 5]), { maxBearingErrorDeg: 10 }],
    ['cdop_residual', (track) => shiftFixes(track, 47, 49, [0, 15]), { maxResidualM: 4 }],
    ['satellite_change', (track) => ({ ...track, satellites: track.timeMs.map((_, i) => (i < 50 ? 7 : 6)) }), {}],
    ['no_previous_fix', (track) => hideFixes(track, 49, 50), {}],
    ['no_fix', (track) => hideFixes(track, 50, 51), {}],
  ])('names the rejection %s', (reason, damage, settings) => {
    const { sources, reasons, errorsM } = run({ ...clean, track: damage(clean.track) }, settings);
    expect([sources[45], reasons[45], sources[50], reasons[50], sources[62]]).toEqual([
      'gps',
      '',
      'odometer',
      reason,
      'gps',
    ]);
    expect(errorsM[50]).toBeLessThan(3);
  });

  it('finds a first C from fixes that all fail the gates', () => {
    const { positions, sources, errorsM } = run(drive(ZIGZAG, { noiseM: 15, factor: 1.05 }), { maxLineDistanceM: 0 });
    expect(sources).not.toContain('gps');
    expect(Math.abs(positions.odometerFactor[0] - 1.05)).toBeLessThan(0.015);
    expect(mean(errorsM)).toBeLessThan(15);
  });

  it('does not let a few accepted fixes, far apart and some metres out, spoil C', () => {
    const trip = drive(ZIGZAG, { noiseM: 0.5, factor: 1.02 });
    const track = hideFixes(shiftFixes(trip.track, 0, 40, [-2.5, 0]), 40, 60);
    const { odometerFactor } = run({ ...trip, track }, { cornerRoundingM: 0 }).positions;
    expect(Math.max(...odometerFactor.map((factor) => Math.abs(factor - 1.02)))).toBeLessThan(0.004);
  });

  it('finds its start when the odometer begins to count after the first fix', () => {
    const trip = drive(ZIGZAG);
    const track = { ...trip.track, odometerM: trip.track.odometerM.slice().fill(NaN, 0, 3) };
    const { sources, errorsM } = run({ ...trip, track }, { maxLineDistanceM: 0 });
    expect(new Set(sources.slice(3))).toEqual(new Set(['odometer']));
    expect(mean(errorsM.slice(3, 50))).toBeLessThan(6);
  });

  it('keeps out fixes that slide along the road', () => {
    const { errorsM } = run({ ...clean, track: shiftFixes(clean.track, 200, 230, [25, 0]) });
    expect(Math.max(...errorsM.slice(200, 230))).toBeLessThan(8);
  });

  it('starts anywhere, in either direction, and drives in the lane to the left of travel', () => {
    // prettier-ignore
    const trip = drive([[1500, 595], [900, 595]], { noiseM: 1 });
    const { positions, errorsM } = run({ ...trip, track: hideFixes(trip.track, 0, 10) }, { laneOffsetM: 5 });
    expect(Math.max(...errorsM)).toBeLessThan(4);
    expect(toPlane(positions.lonDeg[30], positions.latDeg[30])[1]).toBeCloseTo(595, 1);
  });

  it('says so when no fix passes', () => {
    const { codes, sources, errorsM } = run(drive(ZIGZAG), { maxLineDistanceM: 0 });
    expect(codes).toContain('no-fix-accepted');
    expect(new Set(sources)).toEqual(new Set(['odometer']));
    expect(mean(errorsM.slice(0, 50))).toBeLessThan(6);
  });
});

describe('mmgps', () => {
  it('takes a constant GPS error out along the road as well, just after a corner', () => {
    const trip = drive(ZIGZAG, { noiseM: 0 });
    const track = shiftFixes(withoutOdometer(trip.track), 0, Infinity, [6, 6]);
    const { errorsM, positions, sources } = match({ ...trip, track }, guideOf(ZIGZAG), {
      method: 'mmgps',
      cornerRoundingM: 0,
    });
    const corner = trip.rows.findIndex((row) => row.drivenM > 800);
    expect(errorsM[corner - 20]).toBeCloseTo(6, 0);
    expect(positions.cdop[corner - 20]).toBeNaN();
    expect(sources[corner + 6]).toBe('gps');
    expect(errorsM[corner + 6]).toBeLessThan(2);
    expect(positions.cdop[corner + 6]).toBeLessThan(1);
  });

  it('ignores the odometer, and interpolates between accepted fixes', () => {
    const trip = drive(ZIGZAG, { noiseM: 0.5 });
    const { sources, positions } = match({ ...trip, track: hideFixes(trip.track, 50, 55) }, guideOf(ZIGZAG), {
      method: 'mmgps',
    });
    expect(sources[52]).toBe('interpolated');
    expect(positions.odometerFactor.every(Number.isNaN)).toBe(true);
  });
});
