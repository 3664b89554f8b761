/**
 * C is not changed on less evidence than this sum of squared steps: 20 steps of 10 m. With half a metre of GPS noise in
 * each, that fixes C to about 1%, which an odometer achieves uncalibrated.
 */
export const LEAST_EVIDENCE_M2 = 2000;

/**
 * The odometer's correction factor C, by the paper's equation (2) with the weights γ^i of its equation (3):
 * C = Σ γ^i ΔD Δd / Σ γ^i Δd², over lags i of 0 to k seconds. (The paper prints (3) without the square.)
 * γ = 1 and a window as long as the trip give its equation (1).
 */
export class Calibration {
  factor = 1;
  private readonly steps: { timeS: number; product: number; square: number }[] = [];
  private oldest = 0;
  private products = 0;
  private squares = 0;

  constructor(
    private readonly windowS: number,
    private readonly decay: number,
  ) {}

  /** Takes in one step between two accepted fixes: ΔD by GPS and Δd by the odometer. */
  add(timeS: number, gpsM: number, odometerM: number): void {
    const kept = this.decay ** (timeS - (this.steps.at(-1)?.timeS ?? timeS));
    const step = { timeS, product: gpsM * odometerM, square: odometerM * odometerM };
    this.steps.push(step);
    this.products = kept * this.products + step.product;
    this.squares = kept * this.squares + step.square;
    for (; timeS - this.steps[this.oldest].timeS > this.windowS; this.oldest++) {
      const old = this.steps[this.oldest];
      const weight = this.decay ** (timeS - old.timeS);
      this.products -= weight * old.product;
      this.squares -= weight * old.square;
    }
    // A short window could never gather the usual evidence, so for it a full one is enough.
    const span = Math.min(this.windowS, 1 / (1 - this.decay));
    if (this.squares >= Math.min(LEAST_EVIDENCE_M2, 10 * span)) this.factor = this.products / this.squares;
  }
}
