const BIN_FROM = [0.99, 0.9, 0.5, 0];

/** How often positions were right, by their stated confidence. The first bin is 0.99 or more. */
export class Calibration {
  bins = BIN_FROM.map((from) => ({ from, count: 0, right: 0 }));
  /** Includes the positions that state no confidence. */
  count = 0;

  static sum(parts: Calibration[]) {
    const whole = new Calibration();
    for (const part of parts) {
      whole.count += part.count;
      part.bins.forEach(({ count, right }, i) => {
        whole.bins[i].count += count;
        whole.bins[i].right += right;
      });
    }
    return whole;
  }

  add(confidence: number, isRight: boolean) {
    this.count++;
    const bin = this.bins.find(({ from }) => confidence >= from);
    if (!bin) return;
    bin.count++;
    if (isRight) bin.right++;
  }

  get sureShare() {
    return this.bins[0].count / this.count;
  }

  get rightWhenSure() {
    return this.bins[0].right / this.bins[0].count;
  }

  describe() {
    const percent = (share: number) => `${(100 * share).toFixed(2)}%`;
    const used = this.bins.filter(({ count }) => count > 0);
    const texts = used.map(
      ({ from, count, right }) =>
        `from ${from}: ${percent(count / this.count)} of all, ${percent(right / count)} right`,
    );
    return texts.join('; ') || 'none stated';
  }
}
