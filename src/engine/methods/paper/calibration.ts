/**
 * The odometer's correction factor C, by the paper's equation (2) with the weights γ^i of its equation (3):
 * C = Σ γ^i ΔD Δd / Σ γ^i Δd², over lags i of 0 to k seconds. (The paper prints (3) without the square.)
 * γ = 1 and a window as long as the trip give its equation (1).
 */
export class Calibration {
  factor = 1;
  private readonly terms: { timeS: number; product: number; square: number }[] = [];
  private oldest = 0;
  private products = 0;
  private squares = 0;

  constructor(
    private readonly windowS: number,
    private readonly decay: number,
  ) {}

  /** Enters a first C as one more term, as heavy as steps whose squares add up to `squaresM2`. It ages as they do. */
  assume(timeS: number, factor: number, squaresM2: number): void {
    if (squaresM2 > 0) this.add(timeS, factor, 1, squaresM2);
  }

  /**
   * Takes in the way from one accepted fix to the next. Where that spans several epochs, the GPS distance is shared among
   * them as their odometer steps are.
   * @param squaresM2 the sum of those steps' squares.
   */
  add(timeS: number, gpsM: number, odometerM: number, squaresM2: number): void {
    const kept = this.decay ** (timeS - (this.terms.at(-1)?.timeS ?? timeS));
    const term = { timeS, product: (gpsM / odometerM) * squaresM2, square: squaresM2 };
    this.terms.push(term);
    this.products = kept * this.products + term.product;
    this.squares = kept * this.squares + term.square;
    for (; timeS - this.terms[this.oldest].timeS > this.windowS; this.oldest++) {
      const old = this.terms[this.oldest];
      const weight = this.decay ** (timeS - old.timeS);
      this.products -= weight * old.product;
      this.squares -= weight * old.square;
    }
    if (this.squares > 1) this.factor = this.products / this.squares;
  }
}
