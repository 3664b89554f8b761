import type { Kalman } from '../../kalman/kalman';

/**
 * Least squares in east, north and up, for measurements that come in groups with one unknown offset each (a clock).
 * The offsets are eliminated, which leaves what the measurements say of the three coordinates alone.
 */
export class ClockFreeEquations {
  private readonly matrix = new Float64Array(9);
  private readonly vector = new Float64Array(3);
  /** For the open group, the weighted sums of east, north, up, value and 1. */
  private readonly group = new Float64Array(5);
  private readonly row = new Float64Array(3);

  clear(): void {
    this.matrix.fill(0);
    this.vector.fill(0);
  }

  /** Adds the equation `value` = (east, north, up) · x + the group's offset. */
  add(east: number, north: number, up: number, value: number, weight: number): void {
    const { row, group } = this;
    row[0] = east;
    row[1] = north;
    row[2] = up;
    for (let i = 0; i < 3; i++) {
      for (let k = 0; k < 3; k++) this.matrix[3 * i + k] += weight * row[i] * row[k];
      this.vector[i] += weight * row[i] * value;
      group[i] += weight * row[i];
    }
    group[3] += weight * value;
    group[4] += weight;
  }

  closeGroup(): void {
    const { group } = this;
    for (let i = 0; i < 3 && group[4] > 0; i++) {
      for (let k = 0; k < 3; k++) this.matrix[3 * i + k] -= (group[i] * group[k]) / group[4];
      this.vector[i] -= (group[i] * group[3]) / group[4];
    }
    group.fill(0);
  }

  /**
   * Feeds the equations to a filter as up to three independent measurements (their Cholesky factor), and uses them up.
   * @param fillRow writes into the filter's row what `east·x + north·y + up·z` is in its states, and returns the constant
   * that has to be added to the measurement for that.
   * @returns whether there was anything to feed.
   */
  applyTo(filter: Kalman, weight: number, fillRow: (east: number, north: number, up: number) => number): boolean {
    const { matrix, vector, row } = this;
    let applied = false;
    for (let i = 0; i < 3; i++) {
      if (!(matrix[4 * i] > 1e-7)) continue;
      const pivot = Math.sqrt(matrix[4 * i]);
      for (let k = 0; k < 3; k++) row[k] = k < i ? 0 : matrix[3 * i + k] / pivot;
      const value = vector[i] / pivot;
      for (let j = i + 1; j < 3; j++) {
        for (let k = i + 1; k < 3; k++) matrix[3 * j + k] -= row[j] * row[k];
        vector[j] -= row[j] * value;
      }
      filter.observe(value + fillRow(row[0], row[1], row[2]), 1 / weight);
      applied = true;
    }
    return applied;
  }
}
