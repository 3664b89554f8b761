import type { JimuMapView } from 'jimu-arcgis';
import { DataSourceManager, DataSourceTypes, Immutable } from 'jimu-core';
import type { ResultLayer } from '../../panel/panel';

let layersAdded = 0;

/** Adds a layer with a data source of its own, so that Table, Legend and Map Layers see it. Gives the way to undo it. */
export async function addMapLayer(widgetId: string, mapView: JimuMapView, result: ResultLayer): Promise<() => void> {
  const { layer } = result;
  const manager = DataSourceManager.getInstance();
  // Never the same id twice: a late removal must not take a newer layer's data source.
  const id = `${widgetId}_map_${result.id}_${++layersAdded}`;
  try {
    const dataSourceJson = Immutable({ id, type: DataSourceTypes.FeatureLayer, label: layer.title ?? result.id });
    const source = await manager.createDataSource({ id, layer, dataSourceJson });
    const layerView = await mapView.addLayerAndCreateJimuLayerView(layer, source);
    return () => {
      // The Map widget may be gone, or the analyst may have removed the layer with another widget.
      const isOnMap = mapView.view && !mapView.view.destroyed && mapView.getAllJimuLayerViews().includes(layerView);
      if (isOnMap) mapView.removeJimuLayerView(layerView);
      manager.destroyDataSource(id);
    };
  } catch (error) {
    // The panel then adds the layer itself, so that the analyst still gets the picture.
    console.warn(`OMMGPS could not give "${layer.title}" a data source.`, error);
    manager.destroyDataSource(id);
    throw error;
  }
}
