import { columnNamed, type Layer } from '../layer';

/** Some rows of a layer. */
export interface LayerPart extends Layer {
  /** For each row, a number that rises with its place in the whole layer. Equal ones keep the order of their coming. */
  order: Float64Array;
  /** Present where the orders are rows of the input, so that no two parts share one. No later part has one below this. */
  finalBelow?: number;
}

/** The order of rows that have no place in the input. */
export const LAST = Number.MAX_SAFE_INTEGER;

/** Gives the rows of a part their order: their own, or else that of their trip in the input. */
export class PartPlacer {
  private readonly placeOfTrip = new Map<string, number>();

  addTrip(tripId: string, place: number): void {
    this.placeOfTrip.set(tripId, place);
  }

  place(layer: Layer | LayerPart): LayerPart {
    if ('order' in layer) return layer;
    const order = new Float64Array(layer.rowCount).fill(LAST);
    const tripIds = columnNamed(layer, 'trip_id');
    for (let row = 0; tripIds && row < order.length; row++)
      order[row] = this.placeOfTrip.get(tripIds[row] as string) ?? LAST;
    return { ...layer, order };
  }
}

export function isInOrder(order: Float64Array): boolean {
  for (let row = 1; row < order.length; row++) if (order[row] < order[row - 1]) return false;
  return true;
}

/** The indexes of `order` from the least value to the greatest. Equal values keep their sequence. */
export function rowsInOrder(order: Float64Array): Uint32Array {
  const rows = new Uint32Array(order.length);
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  if (isInOrder(order) || placeByCounting(order, rows)) return rows;
  // A plain array's sort makes use of the runs that are in order already, and a typed array's does not.
  rows.set(Array.from(rows).sort((a, b) => order[a] - order[b]));
  return rows;
}

/** A counting sort, for whole numbers that lie as close together as the lines of a file. False for others. */
function placeByCounting(order: Float64Array, rows: Uint32Array): boolean {
  let least = Infinity;
  let most = -Infinity;
  for (let row = 0; row < order.length; row++) {
    if (!Number.isInteger(order[row])) return false;
    if (order[row] < least) least = order[row];
    if (order[row] > most) most = order[row];
  }
  if (most - least > 8 * order.length) return false;
  const next = new Uint32Array(most - least + 2);
  for (let row = 0; row < order.length; row++) next[order[row] - least + 1]++;
  for (let i = 1; i < next.length; i++) next[i] += next[i - 1];
  for (let row = 0; row < order.length; row++) rows[next[order[row] - least]++] = row;
  return true;
}
