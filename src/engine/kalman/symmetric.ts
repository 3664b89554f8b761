// Steps on a small symmetric matrix, row-major. `| 0` spares V8 a check for overflow at each index.

/** Scales row i, and then column i. */
export function scaleCross(matrix: Float64Array, size: number, i: number, factor: number): void {
  for (let across = i * size, end = across + size, down = i; across < end; across++, down = (down + size) | 0)
    matrix[down] = matrix[across] *= factor;
  matrix[i * size + i] *= factor;
}

/** Adds a multiple of row j to row i, and then of column j to column i. */
export function addCross(matrix: Float64Array, size: number, i: number, j: number, factor: number): void {
  const row = i * size;
  const other = j * size;
  const diagonal = matrix[row + i] + factor * (2 * matrix[row + j] + factor * matrix[other + j]);
  for (let k = 0, down = i; k < size; k++, down = (down + size) | 0)
    matrix[down] = matrix[(row + k) | 0] += factor * matrix[(other + k) | 0];
  matrix[row + i] = diagonal;
}

/** matrix ← matrix − scale · v · vᵀ, exactly symmetric. Three columns at a time, as loops this short are mostly overhead. */
export function subtractOuter(matrix: Float64Array, v: Float64Array, scale: number, size: number): void {
  let k = 0;
  for (; k + 2 < size; k += 3) {
    const x = v[k];
    const y = v[k + 1];
    const z = v[k + 2];
    for (let i = 0, at = k; i < size; i++, at = (at + size) | 0) {
      const entry = v[i];
      matrix[at] -= scale * (entry * x);
      matrix[(at + 1) | 0] -= scale * (entry * y);
      matrix[(at + 2) | 0] -= scale * (entry * z);
    }
  }
  for (; k < size; k++) for (let i = 0; i < size; i++) matrix[i * size + k] -= scale * (v[i] * v[k]);
}

/** Three at a time, which halves the cost of a loop this short. */
export function dot(a: Float64Array, aAt: number, b: Float64Array, bAt: number, count: number): number {
  let sum = 0;
  let k = 0;
  for (; k + 2 < count; k += 3)
    sum += a[aAt + k] * b[bAt + k] + a[aAt + k + 1] * b[bAt + k + 1] + a[aAt + k + 2] * b[bAt + k + 2];
  for (; k < count; k++) sum += a[aAt + k] * b[bAt + k];
  return sum;
}
