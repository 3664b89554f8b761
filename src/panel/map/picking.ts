import type FeatureLayer from '@arcgis/core/layers/FeatureLayer';
import React from 'react';
import type { View } from '../props';
import { useLatest } from '../ui/use-latest';

/** Reports the id of each clicked feature of a layer. While `exclusive`, a click opens no pop-up. */
export function useClickedFeature(
  view: View | undefined,
  layer: FeatureLayer | undefined,
  onClick: (objectId: number) => void,
  exclusive = false,
): void {
  const latest = useLatest(onClick);
  React.useEffect(() => {
    if (!view || !layer) return undefined;
    const handle = view.on('click', (event) => {
      if (exclusive) event.stopPropagation();
      view.hitTest(event, { include: layer }).then(
        ({ results: [hit] }) =>
          hit?.type === 'graphic' && latest.current(Number(hit.graphic.attributes[layer.objectIdField])),
        () => undefined,
      );
    });
    const surface = exclusive ? view.container : undefined;
    surface?.classList.add('ommgps-picking');
    return () => {
      handle.remove();
      surface?.classList.remove('ommgps-picking');
    };
  }, [view, layer, exclusive, latest]);
}

export function useHighlight(view: View | undefined, layer: FeatureLayer | undefined, objectIds: number[]): void {
  React.useEffect(() => {
    if (!view || !layer || objectIds.length === 0) return undefined;
    const highlight = view.whenLayerView(layer).then(
      (layerView) => layerView.highlight(objectIds),
      () => undefined,
    );
    return () => void highlight.then((handle) => handle?.remove());
  }, [view, layer, objectIds]);
}
