import Graphic from '@arcgis/core/Graphic.js';
import type { JimuMapView } from 'jimu-arcgis';
import { DataSourceManager, DataSourceStatus, getAppStore, type DataSource } from 'jimu-core';
import React from 'react';
import type { LayerSpec } from '../../reports/layer';
import type { ResultLayer } from '../../panel/panel';
import { useLatest } from '../../panel/ui/use-latest';
import { OUTPUT_ID_FIELD } from '../outputs';
import { linkSelections } from './link-selections';
import { useAppState } from './use-app-state';

/** Rows copied between two turns of the page. A longer layer is copied only if some widget reads it. */
const PAGE_ROWS = 2000;

/** The changes to an output take turns, even across a remount, or a slow one could overwrite a later one. */
const lastChanges = new Map<string, Promise<void>>();

function hasReader(outputId: string): boolean {
  return Object.values(getAppStore().getState().appConfig.widgets).some((widget) =>
    widget.useDataSources?.some((use) => use.mainDataSourceId === outputId),
  );
}

/** With the fixed fields alone: the app was designed against those. */
async function copyFeatures({ layer, data }: ResultLayer, spec: LayerSpec, signal: AbortSignal): Promise<Graphic[]> {
  const outFields = [layer.objectIdField, ...spec.fields.map(({ name }) => name)];
  const copies: Graphic[] = [];
  for (let start = 0; start < data.rowCount; start += PAGE_ROWS) {
    const objectIds = Array.from({ length: Math.min(PAGE_ROWS, data.rowCount - start) }, (_, row) => start + row + 1);
    const { features } = await layer.queryFeatures({ objectIds, outFields, returnGeometry: true }, { signal });
    for (const { geometry, attributes } of features) {
      const { [layer.objectIdField]: objectId, ...values } = attributes;
      copies.push(new Graphic({ geometry, attributes: { ...values, [OUTPUT_ID_FIELD]: objectId } }));
    }
  }
  return copies;
}

function announce(source: DataSource, status: string): void {
  source.setStatus(status);
  source.setCountStatus(status);
}

function sourceOnMap(mapView: JimuMapView | undefined, { layer }: ResultLayer): DataSource | undefined {
  if (!mapView?.view || mapView.view.destroyed) return undefined;
  return mapView
    .getAllJimuLayerViews()
    .find((layerView) => layerView.layer === layer)
    ?.getLayerDataSource();
}

interface OutputProps {
  outputId: string;
  spec: LayerSpec;
  result?: ResultLayer;
  mapView?: JimuMapView;
}

/** Keeps one output data source equal to a result's layer, for Table, List and Chart. Draws nothing. */
export function Output({ outputId, spec, result, mapView }: OutputProps): null {
  const isRead = useAppState(() => hasReader(outputId));
  const wanted = result && (isRead || result.data.rowCount <= PAGE_ROWS) ? result : undefined;
  const isInUse = isRead || wanted !== undefined;
  const latestMapView = useLatest(mapView);

  React.useEffect(() => {
    if (!isInUse) return undefined;
    const manager = DataSourceManager.getInstance();
    const layerProperties = { id: `${outputId}_layer`, geometryType: spec.geometry };
    const withdrawal = new AbortController();
    const { signal } = withdrawal;
    const enqueue = (change: () => Promise<void>): void => {
      const report = (error: unknown): void => {
        if (!signal.aborted) console.error(`OMMGPS could not fill the data source ${outputId}.`, error);
      };
      lastChanges.set(outputId, Promise.resolve(lastChanges.get(outputId)).then(change).catch(report));
    };

    enqueue(async () => {
      const source = manager.getDataSource(outputId) ?? (await manager.createDataSource(outputId));
      // Even without a result, since Chart makes a layer of it at once.
      await source.setSourceFeatures(wanted ? await copyFeatures(wanted, spec, signal) : [], layerProperties);
      if (!wanted || signal.aborted) return;
      announce(source, DataSourceStatus.Unloaded);
      const unlink = linkSelections(source, () => sourceOnMap(latestMapView.current, wanted));
      signal.addEventListener('abort', unlink);
    });
    return () => {
      withdrawal.abort();
      enqueue(async () => {
        const source = manager.getDataSource(outputId);
        if (!source || !wanted) return;
        // A selection outlasts the features, and would then stand for other rows.
        source.clearSelection();
        announce(source, DataSourceStatus.NotReady);
        await source.setSourceFeatures([], layerProperties);
      });
    };
  }, [outputId, spec, wanted, isInUse, latestMapView]);

  return null;
}
