import { SIZE } from './kernels';

const CELL_OF = Uint8Array.from({ length: SIZE * SIZE }, (_, at) => {
  const row = Math.min(Math.floor(at / SIZE), at % SIZE);
  const column = Math.max(Math.floor(at / SIZE), at % SIZE);
  return row * SIZE - (row * (row + 1)) / 2 + column;
});

/** Where a matrix of the kernels stores its entry (i, k). */
export function cellOf(i: number, k: number): number {
  return CELL_OF[i * SIZE + k];
}
