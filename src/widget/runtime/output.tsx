import Graphic from '@arcgis/core/Graphic.js';
import { DataSourceManager, DataSourceStatus, getAppStore, type DataSource } from 'jimu-core';
import React from 'react';
import type { LayerSpec } from '../../reports/layer';
import type { ResultLayer } from '../../panel/panel';
import { OUTPUT_ID_FIELD } from '../outputs';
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

interface OutputProps {
  outputId: string;
  spec: LayerSpec;
  result?: ResultLayer;
}

/** Keeps one output data source equal to a result's layer, for Table, List and Chart. Draws nothing. */
export function Output({ outputId, spec, result }: OutputProps): null {
  const isRead = useAppState(() => hasReader(outputId));
  const wanted = result && (isRead || result.data.rowCount <= PAGE_ROWS) ? result : undefined;

  React.useEffect(() => {
    if (!wanted) return undefined;
    const manager = DataSourceManager.getInstance();
    const layerProperties = { id: `${outputId}_layer`, geometryType: spec.geometry };
    const withdrawal = new AbortController();
    const enqueue = (change: () => Promise<void>): void => {
      const done = Promise.resolve(lastChanges.get(outputId))
        .then(change)
        .catch((error: unknown) => {
          if (!withdrawal.signal.aborted) console.error(`OMMGPS could not fill the data source ${outputId}.`, error);
        });
      lastChanges.set(outputId, done);
    };

    enqueue(async () => {
      const source = manager.getDataSource(outputId) ?? (await manager.createDataSource(outputId));
      await source.setSourceFeatures(await copyFeatures(wanted, spec, withdrawal.signal), layerProperties);
      if (!withdrawal.signal.aborted) announce(source, DataSourceStatus.Unloaded);
    });
    return () => {
      withdrawal.abort();
      enqueue(async () => {
        const source = manager.getDataSource(outputId);
        if (!source) return;
        announce(source, DataSourceStatus.NotReady);
        await source.setSourceFeatures([], layerProperties);
      });
    };
  }, [outputId, spec, wanted]);

  return null;
}
