import { distanceM } from '../../../src/engine/geodesy/distance';
import { gpsToUtcMs } from '../../../src/engine/geodesy/time';
import { matchTrip } from '../../../src/engine/match';
import { LiveMatcher } from '../../../src/engine/methods/live/live-matcher';
import { SOURCE } from '../../../src/engine/positions';
import { interpolate } from '../../../src/engine/search-sorted';
import { score, scoreDrive, simulatedDrive } from '../../accuracy';
import { mean } from '../../mean';

describe('the simulated canyon', () => {
  let drive;
  beforeAll(async () => (drive = await simulatedDrive({}, 7001)));

  it.each([5, 0])('smooth is within 4 m with a lane offset of %s, and never leaves the route', (laneOffsetM) => {
    const result = scoreDrive(drive, { laneOffsetM });
    expect(result.meanM).toBeLessThan(4);
    expect(result).toMatchObject({ offRoadRows: 0, unplacedRows: 0 });
  });

  it('ranks the methods as expected', () => {
    const errorsM = ['smooth', 'live', 'ommgps', 'raw'].map(
      (method) => scoreDrive(drive, { method, laneOffsetM: 5 }).meanM,
    );
    expect(errorsM).toEqual(errorsM.toSorted((a, b) => a - b));
  });

  it('LiveMatcher takes pseudoranges one epoch at a time', () => {
    const matcher = new LiveMatcher(drive.context, { laneOffsetM: 5 });
    const { odometer, truth, gnss } = drive;
    const errorsM = Array.from(gnss.observations.gpsTimeS.slice(0, 600), (gpsS, gnssEpoch) => {
      const timeMs = gpsToUtcMs(gpsS);
      const odometerM = interpolate(odometer.timeMs, odometer.distanceM, timeMs);
      const { lonDeg, latDeg } = matcher.step({ timeMs, gnss, gnssEpoch, odometerM });
      const at = (values) => interpolate(truth.timeMs, values, timeMs);
      return distanceM(lonDeg, latDeg, at(truth.lonDeg), at(truth.latDeg));
    });
    expect(mean(errorsM)).toBeLessThan(5);
  });

  it('marks a mid-route detour off_road, and rejoins', async () => {
    const detour = await simulatedDrive({ town: { routeLengthM: 6000 }, bus: { detour: true } }, 7002);
    const result = matchTrip({ id: '1', ...detour }, detour.context, { laneOffsetM: 5 });
    const { source } = result.positions;
    expect(score(result, detour.truth).offRoadRows).toBeGreaterThan(40);
    expect(source.lastIndexOf(SOURCE.off_road)).toBeLessThan(source.length - 200);
    expect(result.lines).toHaveLength(2);
    expect(score(result, detour.truth, (row) => source[row] !== SOURCE.off_road).meanM).toBeLessThan(4);
  });
});
