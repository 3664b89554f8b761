import { xoroshiro128plus, type RandomGenerator } from 'pure-rand';

/** FNV-1a, so that neighbouring seeds and different purposes give unrelated streams. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return value;
}

/** Seeded random numbers. Each purpose has its own stream, so changing one part of a scenario leaves the rest alone. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number, purpose: string) {
    this.generator = xoroshiro128plus(hash(`${seed} ${purpose}`));
    // The first few outputs still resemble the seed.
    for (let i = 0; i < 8; i++) this.generator.unsafeNext();
  }

  between(min: number, max: number): number {
    return min + ((max - min) * ((this.generator.unsafeNext() >>> 0) + 0.5)) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  /** Box and Muller's transform. */
  normal(sigma: number): number {
    return sigma * Math.sqrt(-2 * Math.log(this.between(0, 1))) * Math.cos(this.between(0, 2 * Math.PI));
  }

  /** A smooth function of one or two coordinates, with mean 0, standard deviation 1 and waves of about that length. */
  waves(wavelength: number): (x: number, y?: number) => number {
    const parts = Array.from({ length: 6 }, (_, i) => {
      const rate = (2 * Math.PI) / (wavelength * this.between(0.6, 1.6));
      const direction = ((i + this.between(0, 1)) * Math.PI) / 6;
      return {
        rateX: rate * Math.cos(direction),
        rateY: rate * Math.sin(direction),
        phase: this.between(0, 2 * Math.PI),
      };
    });
    const scale = Math.sqrt(2 / parts.length);
    return (x, y = 0) =>
      scale * parts.reduce((sum, part) => sum + Math.sin(part.rateX * x + part.rateY * y + part.phase), 0);
  }
}
