import type { Cell } from '../../engine/features';
import { columnNamed, type Column, type Layer, type LayerId } from '../layer';
import { isInOrder, rowsInOrder, type LayerPart } from './layer-part';
import { LayerSchema, typedLayer } from './schema';

/** For each part, the row of the whole layer that each of its rows becomes. */
function targetRows(parts: LayerPart[], rowCount: number): Uint32Array[] {
  const order = new Float64Array(rowCount);
  const targets = new Uint32Array(rowCount);
  let end = 0;
  const targetsOfParts = parts.map((part) => {
    order.set(part.order, end);
    return targets.subarray(end, (end += part.rowCount));
  });
  rowsInOrder(order).forEach((row, target) => (targets[row] = target));
  return targetsOfParts;
}

function scatter<Value, Whole extends Record<number, Value>>(
  pieces: (ArrayLike<Value> | undefined)[],
  targets: Uint32Array[],
  whole: Whole,
): Whole {
  pieces.forEach((piece, part) => {
    const rows = targets[part];
    for (let row = 0; piece && row < rows.length; row++) (whole as Record<number, Value>)[rows[row]] = piece[row];
  });
  return whole;
}

/** Empties the parts as it goes, so that a large layer is not in memory twice. */
function joinParts(parts: LayerPart[]): Layer {
  const rowCount = parts.reduce((sum, part) => sum + part.rowCount, 0);
  const targets = targetRows(parts, rowCount);
  const schema = new LayerSchema();
  for (const part of parts) schema.add(part);
  // As for one trip: the first part has every row, in order.
  const isAlone = parts[0].rowCount === rowCount && isInOrder(parts[0].order);
  const numbers = (pieces: (Column | undefined)[]): Float64Array =>
    isAlone && pieces[0]
      ? (pieces[0] as Float64Array).slice()
      : scatter(pieces as Float64Array[], targets, new Float64Array(rowCount).fill(NaN));

  const points = parts.map(({ geometry }) => (geometry.kind === 'point' ? geometry : undefined));
  const paths = parts.map(({ geometry }) => (geometry.kind === 'polyline' ? geometry.paths : undefined));
  const geometry: Layer['geometry'] = points[0]
    ? {
        kind: 'point',
        lonDeg: numbers(points.map((one) => one?.lonDeg)),
        latDeg: numbers(points.map((one) => one?.latDeg)),
      }
    : { kind: 'polyline', paths: scatter(paths, targets, new Array<Float64Array[]>(rowCount).fill([])) };

  const { spec, partNames } = schema;
  return typedLayer({ spec, rowCount, geometry }, (field) => {
    const name = partNames[field];
    const pieces = parts.map((part) => columnNamed(part, name));
    for (const part of parts)
      part.columns = part.columns.map((column, c) => (part.spec.fields[c].name === name ? [] : column));
    for (const axis of ['lonDeg', 'latDeg'] as const) {
      if (geometry.kind === 'point' && pieces.every((piece, part) => piece === points[part]?.[axis]))
        return geometry[axis];
    }
    return pieces.some(Array.isArray)
      ? scatter<Cell, Cell[]>(pieces, targets, new Array<Cell>(rowCount).fill(null))
      : numbers(pieces);
  });
}

/** Gathers parts into whole layers. */
export class LayerCollector {
  private readonly parts = new Map<LayerId, LayerPart[]>();

  add(part: LayerPart): void {
    const parts = this.parts.get(part.spec.id) ?? [];
    parts.push({ ...part });
    // The last parts to come are one of each layer, in the layers' proper order.
    this.parts.delete(part.spec.id);
    this.parts.set(part.spec.id, parts);
  }

  finish(): Partial<Record<LayerId, Layer>> {
    const layers: Partial<Record<LayerId, Layer>> = {};
    for (const [id, parts] of this.parts) layers[id] = joinParts(parts.splice(0));
    return layers;
  }
}
