import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Kalman } from '../../../src/engine/kalman/kalman';
import { Playback } from '../../../src/engine/kalman/tape';

function playBack(tape, visit, withVariance = true) {
  const playback = new Playback(tape, withVariance);
  for (let epoch; (epoch = playback.next()) >= 0;) visit(epoch, playback.mean, playback.firstVariance);
}

/** Every state that a filter passes through is a linear function of independent unit normals, which this tracks. */
class WholeHistory {
  states: { mean: number; loads: number[] }[];
  readonly checkpoints: WholeHistory['states'][] = [];
  private sources = 0;

  constructor(size: number) {
    this.states = Array.from({ length: size }, () => ({ mean: 0, loads: [] }));
  }

  private combine(terms: [number, { mean: number; loads: number[] }][], sigma = 0) {
    const loads = Array.from({ length: this.sources }, (_, k) => sum(terms.map(([by, x]) => by * (x.loads[k] ?? 0))));
    loads[this.sources++] = sigma;
    return { mean: sum(terms.map(([by, x]) => by * x.mean)), loads };
  }

  add(i, j, factor) {
    this.states[i] = this.combine([
      [1, this.states[i]],
      [factor, this.states[j]],
    ]);
  }

  addNoise(i, variance) {
    this.states[i] = this.combine([[1, this.states[i]]], Math.sqrt(variance));
  }

  relax(i, kept, sigma) {
    this.states[i] = this.combine([[kept, this.states[i]]], sigma * Math.sqrt(1 - kept * kept));
  }

  /** Conditions the present and the past alike on the measurement. */
  observe(row, value, variance) {
    const seen = this.combine(
      row.map((by, i) => [by, this.states[i]]),
      Math.sqrt(variance),
    );
    const conditioned = ({ mean, loads }) => {
      const gain = dot(loads, seen.loads) / dot(seen.loads, seen.loads);
      return { mean: mean + gain * (value - seen.mean), loads: seen.loads.map((by, k) => (loads[k] ?? 0) - gain * by) };
    };
    this.states = this.states.map(conditioned);
    this.checkpoints.forEach((states, epoch) => (this.checkpoints[epoch] = states.map(conditioned)));
  }
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const dot = (a: number[], b: number[]) => sum(a.map((value, k) => value * (b[k] ?? 0)));
const between = (least: number, most: number) => fc.integer({ min: 10 * least, max: 10 * most }).map((n) => n / 10);

function stepsOf(size: number) {
  const state = fc.nat(size - 1);
  return fc.array(
    fc.oneof(
      fc.tuple(fc.constant('add'), state, state, between(-2, 2)).filter(([, i, j]) => i !== j),
      fc.tuple(fc.constant('addNoise'), state, between(0, 4)),
      fc.tuple(fc.constant('relax'), state, between(0, 1), between(0, 3)),
      fc.tuple(
        fc.constant('observe'),
        fc.array(between(-1, 1), { minLength: size, maxLength: size }),
        between(-9, 9),
        between(1, 4),
      ),
      fc.constant(['checkpoint']),
    ),
    { minLength: 20, maxLength: 40 },
  );
}

describe('the Kalman filter and its backward pass', () => {
  it.each([2, 6, 9, 10])('give the Gaussian posterior of any steps, with %i states', (size) => {
    const check = (steps, withVariance: boolean) => {
      const [filter, whole] = [new Kalman(size), new WholeHistory(size)];
      const tape = filter.record(1);
      const start = Array.from({ length: size }, (_, i) => ['relax', i, 0, 1 + i]);
      for (const [kind, ...given] of [...start, ...steps, ['checkpoint']]) {
        if (kind === 'checkpoint') filter.checkpoint(whole.checkpoints.push([...whole.states]) - 1);
        else {
          whole[kind](...given);
          if (kind === 'observe') filter.row.set(given.shift());
          filter[kind](...given);
        }
      }
      whole.states.forEach(({ loads }, i) => expect(filter.variance(i)).toBeCloseTo(dot(loads, loads), 5));
      const epochs = [];
      playBack(
        tape,
        (epoch, mean, variance) => {
          epochs.push(epoch);
          const states = whole.checkpoints[epoch];
          states.forEach((state, i) => expect(mean[i]).toBeCloseTo(state.mean, 5));
          if (withVariance) expect(variance).toBeCloseTo(dot(states[0].loads, states[0].loads), 5);
        },
        withVariance,
      );
      expect(epochs).toEqual([...whole.checkpoints.keys()].reverse());
    };
    fc.assert(fc.property(stepsOf(size), fc.boolean(), check), { numRuns: 40, seed: size });
  });

  it('equal the least-squares line through the points when nothing disturbs the motion', () => {
    const values = [1.2, 2.7, 5.4, 6.8, 9.3, 10.6, 13.1];
    const filter = new Kalman(2);
    const tape = filter.record(1);
    filter.reset(0, 0, 300);
    filter.reset(1, 0, 300);
    values.forEach((value, t) => {
      if (t > 0) filter.add(0, 1, 1);
      filter.row[0] = 1;
      filter.observe(value, 0.25);
      filter.checkpoint(t);
    });

    const centre = sum(values) / 7;
    const slope = sum(values.map((value, t) => (t - 3) * value)) / 28;
    expect.assertions(21);
    playBack(tape, (t, mean, variance) => {
      expect(mean[0]).toBeCloseTo(centre + slope * (t - 3), 4);
      expect(mean[1]).toBeCloseTo(slope, 4);
      expect(variance).toBeCloseTo(0.25 * (1 / 7 + (t - 3) ** 2 / 28), 4);
    });
  });

  it('is moved less by a wild measurement than by one at the limit', () => {
    const movedBy = (value: number) => {
      const filter = new Kalman(1);
      filter.reset(0, 0, 4);
      filter.row[0] = 1;
      filter.observe(value, 9, 3);
      return filter.mean[0];
    };
    expect(movedBy(15)).toBeCloseTo((15 * 16) / 25, 9);
    expect(movedBy(150)).toBeCloseTo((150 * 16) / 2500, 9);
  });

  it('has the kernels that its script spells', () => {
    const spelt = execFileSync(process.execPath, [require.resolve('../../../scripts/kalman-kernels.mjs')], {
      encoding: 'utf8',
    });
    expect(readFileSync(require.resolve('../../../src/engine/kalman/kernels.ts'), 'utf8').replaceAll('\r', '')).toBe(
      spelt,
    );
  });
});
