import { InvalidArgumentError } from 'commander';

/** Stricter than `Number`, which takes an empty text for 0. */
export function parseNumber(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('Give a plain number, with a point for decimals and no unit.');
}

export function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}
