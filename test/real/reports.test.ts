import { quantile } from '../../src/engine/quantile';
import { scoreHelsinki } from '../scoring/helsinki';
import { scoreStopCase, stopCaseNames } from '../scoring/stop-cases';
import { scoreSyracuse } from '../scoring/syracuse';
import { scoreWashington } from '../scoring/washington';
import { describeWithData } from '../shared-data';

// test/bench/reports.ts prints these figures, and more.

const SLOW_MS = 120_000;
const p90 = (errorsS: number[]) => quantile(errorsS.map(Math.abs), 0.9);

describeWithData('the reports on real data', () => {
  it.each(stopCaseNames())('time the case %s', async (name) => {
    expect((await scoreStopCase(name)).faults).toEqual([]);
  });

  it(
    'find Washington’s stops without being told them',
    async () => {
      const score = await scoreWashington('named');
      expect(score.passedWithRow / score.passed).toBeGreaterThanOrEqual(0.99);
      expect(score.lastWithRow / score.finishing).toBeGreaterThanOrEqual(0.8);
      expect(score.foreign / score.calls).toBeLessThanOrEqual(0.002);
    },
    SLOW_MS,
  );

  it(
    'give Washington’s trips their ids from vehicle, time and position',
    async () => {
      const score = await scoreWashington('bare');
      expect(score.ownId / score.whole).toBeGreaterThanOrEqual(0.95);
    },
    SLOW_MS,
  );

  it(
    'agree with Helsinki’s doors',
    async () => {
      const { firstDepartures, arrivals, departures, missing } = await scoreHelsinki(1);
      expect(Math.max(...firstDepartures.map(Math.abs))).toBeLessThanOrEqual(30);
      expect(Math.max(p90(arrivals), p90(departures))).toBeLessThanOrEqual(7);
      expect(missing).toBe(0);
    },
    SLOW_MS,
  );

  it(
    'cover Syracuse’s streets with no setting',
    async () => {
      const { streets, driven, tripsM, odometersM } = await scoreSyracuse();
      expect(streets).toBe(6825);
      expect(Math.abs(driven / 2300 - 1)).toBeLessThan(0.05);
      expect(Math.abs(tripsM / odometersM - 1)).toBeLessThan(0.03);
    },
    SLOW_MS,
  );
});
