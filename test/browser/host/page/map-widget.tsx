import React from 'react';
import { addDataSource } from './data-sources';
import type { ExperienceOptions } from './options';
import { demand, sdk, strict } from './strict';

export const MAP_WIDGET_ID = 'widget_map';

const layerViews = new Set();
let jimuMapView;

function addLayerView(layer, dataSource) {
  const layerView = strict('JimuLayerView', { layer, getLayerDataSource: () => dataSource });
  layerViews.add(layerView);
  return layerView;
}

export async function createMapWidget(container: HTMLElement, options: ExperienceOptions) {
  const layers = await Promise.all(
    (options.layers ?? []).map(async ({ url, ...properties }) => {
      const layer = await sdk('layers/Layer').fromArcGISServerUrl({ url, properties });
      addLayerView(layer, addDataSource({ id: `map-${layer.id}` }, layer));
      await layer.load();
      for (const part of layer.type === 'map-image' ? layer.allSublayers : [])
        addLayerView(part, addDataSource({ id: `map-${layer.id}-${part.id}` }, part));
      return layer;
    }),
  );
  const view = new (sdk('views/MapView'))({
    container,
    map: new (sdk('Map'))({ layers }),
    spatialReference: { wkid: 3857 },
    center: [0, 51.5],
    scale: 50_000,
    background: { color: options.dark ? '#242424' : '#f4f3f0' },
  });
  jimuMapView = strict('JimuMapView', {
    view,
    whenJimuMapViewLoaded: () => view.when().then(() => jimuMapView),
    getAllJimuLayerViews: () => [...layerViews],
    async addLayerAndCreateJimuLayerView(layer, dataSource) {
      demand(dataSource.layer === layer, 'a run-time layer comes with its own data source');
      demand(!view.map.allLayers.includes(layer), 'the layer is on the map already');
      view.map.add(layer);
      await layer.load();
      return addLayerView(layer, dataSource);
    },
    removeJimuLayerView(layerView) {
      demand(layerViews.delete(layerView), 'that layer view is not in this map');
      view.map.remove(layerView.layer);
    },
  });
  // As when an analyst removes a layer in the Map Layers widget.
  view.map.layers.on('after-remove', ({ item }) => {
    for (const layerView of layerViews) if (layerView.layer === item) layerViews.delete(layerView);
  });
  await view.when();
  const extent = layers[0]?.fullExtent;
  if (extent?.width > 0) await view.goTo(extent.clone().expand(1.2), { animate: false });
  return view;
}

/** Like the real one, it reports the view later, not while rendering. */
export function JimuMapViewComponent({ useMapWidgetId, onActiveViewChange }) {
  React.useEffect(() => {
    const timer = setTimeout(() => onActiveViewChange(useMapWidgetId === MAP_WIDGET_ID ? jimuMapView : undefined));
    return () => clearTimeout(timer);
  }, [useMapWidgetId]);
  return null;
}
