/** A running mean that passes over NaN. It is NaN itself until it has a value. */
export class Mean {
  count = 0;
  private sum = 0;

  add(value: number): void {
    if (Number.isNaN(value)) return;
    this.sum += value;
    this.count++;
  }

  get value(): number {
    return this.sum / this.count;
  }
}

export function meanOf(values: Float64Array): number {
  const mean = new Mean();
  for (let i = 0; i < values.length; i++) mean.add(values[i]);
  return mean.value;
}
