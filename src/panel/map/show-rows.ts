import type { Layer } from '../../reports/layer';
import type { ResultLayer, View } from '../props';
import { zoomTo } from './navigate';

/** Enough of the streets around to tell where it is. */
const MARGIN_M = 350;

function placesOf({ spec, geometry }: Layer, rows: number[]): [lonDeg: number[], latDeg: number[]] {
  if (geometry.kind === 'point')
    return [rows.map((row) => geometry.lonDeg[row]), rows.map((row) => geometry.latDeg[row])];
  const stride = spec.hasM ? 3 : 2;
  const paths = rows.flatMap((row) => geometry.paths[row]);
  const axis = (at: number): number[] => paths.flatMap((path) => [...path.filter((_, i) => i % stride === at)]);
  return [axis(0), axis(1)];
}

export function zoomToRows(view: View | undefined, data: Layer, rows: number[]): void {
  zoomTo(view, ...placesOf(data, rows), MARGIN_M);
}

export async function openPopupOf(view: View, { layer }: ResultLayer, row: number): Promise<void> {
  const { features } = await layer.queryFeatures({ objectIds: [row + 1], outFields: ['*'], returnGeometry: true });
  const [{ geometry }] = features;
  const middle = geometry?.type === 'polyline' ? geometry.getPoint(0, geometry.paths[0].length >> 1) : geometry;
  await view.openPopup({ features, location: middle?.type === 'point' ? middle : undefined });
}
