import type { Layer, LayerId } from '../../reports/layer';
import type { ResultLayer, View } from '../props';
import { zoomTo } from './navigate';

/** Enough of the streets around to tell where it is. */
const MARGIN_M = 350;

/** The longitudes and latitudes along some rows' lines. A point is a line of one place. */
export function pathsOf({ spec, geometry }: Layer, rows: number[]): number[][][] {
  if (geometry.kind === 'point') return rows.map((row) => [[geometry.lonDeg[row], geometry.latDeg[row]]]);
  const stride = spec.hasM ? 3 : 2;
  return rows
    .flatMap((row) => geometry.paths[row])
    .map((path) => Array.from({ length: path.length / stride }, (_, i) => [path[stride * i], path[stride * i + 1]]));
}

export function zoomToRows(view: View | undefined, data: Layer, rows: number[], marginM = MARGIN_M): void {
  const places = pathsOf(data, rows).flat();
  const [lonDeg, latDeg] = [0, 1].map((axis) => places.map((place) => place[axis]));
  zoomTo(view, lonDeg, latDeg, marginM);
}

/** A very large result keeps only its summaries at hand. */
export function zoomToResult(view: View, layers: Partial<Record<LayerId, Layer>>): void {
  const data = [layers.positions, layers.segment_speeds, layers.stop_performance, layers.coverage].find(
    (layer) => layer?.rowCount,
  );
  if (data?.geometry.kind === 'point') zoomTo(view, data.geometry.lonDeg, data.geometry.latDeg);
  else if (data) zoomToRows(view, data, [...Array(data.rowCount).keys()]);
}

export async function openPopupOf(view: View, { layer }: ResultLayer, row: number): Promise<void> {
  const { features } = await layer.queryFeatures({ objectIds: [row + 1], outFields: ['*'], returnGeometry: true });
  const [{ geometry }] = features;
  const middle = geometry?.type === 'polyline' ? geometry.getPoint(0, geometry.paths[0].length >> 1) : geometry;
  await view.openPopup({ features, location: middle?.type === 'point' ? middle : undefined });
}
