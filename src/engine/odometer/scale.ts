import { quantile, SIGMA_PER_MEDIAN } from '../quantile';
import type { Readings } from './series';
import type { TimedFixes } from './spans';
import { cutIntoStretches, medianOf, type StraightStretch } from './stretches';

/** The filter learns a smaller error of scale by itself. */
const SCALE_TOLERANCE = 0.08;
/** A chord this crooked is under 1% shorter than the way. */
const STRAIGHT_BELOW = 0.06;
/** Fewer straight stretches than this may be straight by the luck of GPS errors. */
const FEWEST_STRAIGHTS = 4;
const LEAST_STRAIGHT_SHARE = 0.1;
/** A receiver's error can grow by this much so evenly that nothing looks crooked. */
const SMOOTH_ERROR_M = 10;
const PRECISE_SIGMA = 0.015;
const USABLE_SIGMA = 0.05;
/** A longer step can hide the corners of a street grid, and a shorter one can be mostly GPS error. */
const BLOCK_M = 100;
/** Where single blocks add up to this much more than the long stretches, those were not straight. */
const WINDING_FACTOR = 1.2;
/** Bends and GPS errors alone leave the chords of most such steps within this factor of the distance driven. */
const ROUGH_FACTOR = 2.2;
/** Lengths, and what speeds in km/h and mph add up to. */
const USUAL_UNITS_M = [0.001, 0.01, 0.1, 1 / 3.6, 0.3048, 0.44704, 100, 1000, 1609.344];

interface Estimate {
  scale: number;
  /** As a share of the scale. */
  sigma: number;
  stepM: number;
}

const usualStepM = (cut: StraightStretch[]): number => medianOf(cut, ({ stepM }) => stepM);
const cutAt = (cuts: StraightStretch[][], stepM: number): StraightStretch[] =>
  cuts.find((cut) => usualStepM(cut) >= stepM) ?? cuts.at(-1) ?? [];
const stepRatios = (cut: StraightStretch[]): number[] => cut.map(({ stepM, stepCount }) => stepM / stepCount);

/** The usual unit that a scale stands for, if one is near enough. */
function rounded(scale: number, tolerance: number): number {
  const missOf = (unitM: number): number => Math.abs(Math.log(scale / unitM));
  return USUAL_UNITS_M.toSorted((a, b) => missOf(a) - missOf(b)).find((unitM) => missOf(unitM) < tolerance) ?? scale;
}

function estimateFromStraights(stretches: StraightStretch[]): Estimate | undefined {
  const straights = stretches.filter(({ crookedness }) => crookedness < STRAIGHT_BELOW);
  if (straights.length < Math.max(FEWEST_STRAIGHTS, LEAST_STRAIGHT_SHARE * stretches.length)) return undefined;
  const scale = medianOf(straights, ({ chordM, count }) => chordM / count);
  const scatter = SIGMA_PER_MEDIAN * medianOf(straights, ({ chordM, count }) => Math.abs(chordM / count / scale - 1));
  // Neighbours overlap, so about one in three is independent, and a few of them may agree by chance.
  const leastScatter =
    quantile(
      stretches.map(({ crookedness }) => crookedness),
      0.25,
    ) / 2;
  const sigma = Math.max(scatter, leastScatter) / Math.sqrt(straights.length / 3);
  const stepM = usualStepM(straights);
  return { scale, sigma: Math.hypot(sigma, SMOOTH_ERROR_M / (straights.length * stepM)), stepM };
}

/** Where no stretch is straight, as with rare or very poor fixes, only a gross error of unit shows. */
function roughScale(cuts: StraightStretch[][]): number {
  const cut = cutAt(cuts, BLOCK_M);
  const ratios = stepRatios(cut);
  const factor = ratios.length >= 2 * FEWEST_STRAIGHTS && usualStepM(cut) >= BLOCK_M ? ROUGH_FACTOR : 10 * ROUGH_FACTOR;
  // No vehicle drives less than the chord, so only GPS errors lengthen one, and a long one by little.
  const longChordFactor = Math.max(1.3, 1 + ((factor - 1) * BLOCK_M) / usualStepM(cut));
  const countsShort = quantile(ratios, 0.25) > longChordFactor;
  const countsLong =
    quantile(ratios, 0.8) < 1 / factor && quantile(stepRatios(cutAt(cuts, BLOCK_M / 2)), 0.5) < 1 / factor;
  if (!countsShort && !countsLong) return 1;
  // Chords fall short more often than not.
  return rounded(quantile(ratios, 0.65), 0.2);
}

/**
 * The metres in a unit of the readings: exactly 1 unless the distance driven clearly says otherwise. That distance is
 * known on straight stretches, so they decide, at the shortest length that the fixes can measure well.
 */
export function estimateScale(readings: Readings, course: TimedFixes, untilS: number, offsetS: number): number {
  const estimates: Estimate[] = [];
  const cuts: StraightStretch[][] = [];
  for (const cut of cutIntoStretches(readings, course, untilS, offsetS)) {
    const estimate = estimateFromStraights(cut);
    cuts.push(cut);
    if (estimate) estimates.push(estimate);
    if (estimate && estimate.sigma < PRECISE_SIGMA) break;
  }
  // Winding streets look straight from afar, and short. So a longer cut may only refine what the shortest has found.
  const usable = estimates.filter(({ sigma }) => sigma < USABLE_SIGMA);
  const agreeing = usable.filter(({ scale }) => scale > usable[0].scale * (1 - 3 * usable[0].sigma));
  const best = agreeing.sort((a, b) => a.sigma - b.sigma).at(0);
  if (!best || quantile(stepRatios(cutAt(cuts, BLOCK_M / 2)), 0.5) > WINDING_FACTOR * best.scale)
    return roughScale(cuts);
  // Between rare fixes, a staircase through a grid is √2 longer than its chord. Longer detours show as scatter.
  const hidden = best.scale < 1 && best.stepM > BLOCK_M ? Math.log(Math.SQRT2) + 15 * best.sigma : 0;
  const isMetres = Math.abs(Math.log(best.scale)) < SCALE_TOLERANCE + 3 * best.sigma + hidden;
  return isMetres ? 1 : rounded(best.scale, SCALE_TOLERANCE);
}
