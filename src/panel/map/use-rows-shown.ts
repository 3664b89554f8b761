import type { FeatureFilterProperties } from '@arcgis/core/layers/support/FeatureFilter';
import React from 'react';
import type { LayerId } from '../../reports/layer';
import type { ResultLayer, View } from '../props';

function filterFor(rows: number[], rowCount: number): FeatureFilterProperties | null {
  if (rows.length === rowCount) return null;
  // An empty list of ids would show everything.
  return rows.length === 0 ? { where: '1 = 0' } : { objectIds: rows.map((row) => row + 1) };
}

/**
 * Draws only these rows of each layer. The filter is the view's, since Experience Builder writes its own into the layer,
 * and Table and Chart should get every row.
 */
export function useRowsShown(view: View | undefined, layers: ResultLayer[], rowsOf: (id: LayerId) => number[]): void {
  React.useEffect(() => {
    // A layer reaches the map some time after it is made, and gets a new layer view each time.
    const handles = layers.flatMap(({ id, layer, data }) => {
      function apply(): void {
        const layerView = view?.allLayerViews.find((one) => one.layer === layer);
        if (layerView) Reflect.set(layerView, 'filter', filterFor(rowsOf(id), data.rowCount));
      }
      apply();
      return view?.allLayerViews.on('change', ({ added }) => added.some((one) => one.layer === layer) && apply()) ?? [];
    });
    return () => handles.forEach((handle) => handle.remove());
  }, [view, layers, rowsOf]);
}
