import type { JimuMapView } from 'jimu-arcgis';
import React from 'react';
import { entryIdOf } from '../../panel/map/catalogue';
import { useAppState } from './use-app-state';

type Selections = Record<string, number[]>;

function readSelections(mapView: JimuMapView | undefined): Selections {
  const selections: Selections = {};
  for (const layerView of mapView?.getAllJimuLayerViews() ?? []) {
    const ids = layerView.getLayerDataSource()?.getSelectedRecordIds();
    if (!layerView.layer || !ids?.length) continue;
    const id = entryIdOf(layerView.layer);
    selections[id] = [...(selections[id] ?? []), ...Array.from(ids, Number)];
  }
  return selections;
}

/** What is selected in each of the map's layers. Experience Builder keeps that in data sources, not on the map. */
export function useSelections(mapView: JimuMapView | undefined): Selections {
  const json = useAppState(() => JSON.stringify(readSelections(mapView)));
  return React.useMemo(() => JSON.parse(json), [json]);
}
