/** Where a matrix of the kernels stores its entry (i, k). */
export function cellOf(i: number, k: number): number {
  return i > k ? ((i * (i + 1)) >> 1) + k : ((k * (k + 1)) >> 1) + i;
}
