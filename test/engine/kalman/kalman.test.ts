import { Kalman } from '../../../src/engine/kalman/kalman';
import { Tape } from '../../../src/engine/kalman/tape';

describe('the Kalman filter and its backward pass', () => {
  it('equal the least-squares line through the points when nothing disturbs the motion', () => {
    const values = [1.2, 2.7, 5.4, 6.8, 9.3, 10.6, 13.1];
    const filter = new Kalman(2);
    filter.tape = new Tape(2, 1);
    filter.reset(0, 0, 300);
    filter.reset(1, 0, 300);
    values.forEach((value, t) => {
      if (t > 0) filter.add(0, 1, 1);
      filter.row[0] = 1;
      filter.observe(value, 0.25);
      filter.checkpoint(t);
    });

    const centre = values.reduce((sum, value) => sum + value) / 7;
    const slope = values.reduce((sum, value, t) => sum + (t - 3) * value, 0) / 28;
    const seen = [];
    filter.tape.playBack((t, mean, variance) => {
      seen.push(t);
      expect(mean[0]).toBeCloseTo(centre + slope * (t - 3), 4);
      expect(mean[1]).toBeCloseTo(slope, 4);
      expect(variance).toBeCloseTo(0.25 * (1 / 7 + (t - 3) ** 2 / 28), 4);
    });
    expect(seen).toEqual([6, 5, 4, 3, 2, 1, 0]);
  });

  it('gives a Gauss-Markov process the same answer before a measurement as after it', () => {
    const filter = new Kalman(1);
    filter.tape = new Tape(1, 3);
    filter.reset(0, 0, 2);
    for (const t of [0, 1, 2]) {
      if (t > 0) filter.relax(0, 0.5, 2);
      filter.row[0] = Number(t === 1);
      if (t === 1) filter.observe(10, 4);
      filter.checkpoint(t);
    }
    const states = [];
    filter.tape.playBack((t, mean, variance) => (states[t] = [mean[0], variance]));
    expect(states).toEqual([
      [2.5, 3.5],
      [5, 2],
      [2.5, 3.5],
    ]);
  });
});
