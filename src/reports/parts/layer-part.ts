import { columnNamed, type Layer } from '../layer';

/** Some rows of a layer. */
export interface LayerPart extends Layer {
  /** For each row, a number that rises with its place in the whole layer. Equal ones keep the order of their coming. */
  order: Float64Array;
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

/** The indexes of `order` from the least value to the greatest. Equal values keep their sequence. */
export function rowsInOrder(order: Float64Array): Uint32Array {
  const rows = new Uint32Array(order.length);
  let sorted = true;
  for (let row = 0; row < rows.length; row++) {
    rows[row] = row;
    if (row > 0 && order[row] < order[row - 1]) sorted = false;
  }
  // A plain array's sort makes use of the runs that are in order already, and a typed array's does not.
  if (!sorted) rows.set(Array.from(rows).sort((a, b) => order[a] - order[b]));
  return rows;
}
