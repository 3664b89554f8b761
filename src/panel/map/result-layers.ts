import React from 'react';
import { toErrorRecord, type ErrorRecord } from '../../engine/errors';
import type { LayerId } from '../../reports/layer';
import type { JobResult } from '../../pipeline/job';
import type { PanelProps, ResultLayer } from '../props';
import { useKept, useKeptEffect } from '../state/use-kept';
import { useLatest } from '../ui/use-latest';
import { createFeatureLayer, looksOf } from './feature-layer';
import { fillLayer } from './fill-layer';
import type { Wording } from './popup';

/** Lowest first. */
const DRAWING_ORDER: LayerId[] = [
  'coverage',
  'path',
  'trips',
  'gps_quality',
  'segment_speeds',
  'deviations',
  'raw_fixes',
  'track_lines',
  'positions',
  'halts',
  'stop_times',
  'stop_performance',
  'beacon_errors',
];
/** Beyond this the SDK's copy of a layer would crowd the tab's memory. Downloads and saves have no such limit. */
export const MOST_ROWS_DRAWN = 250_000;

export interface Drawing {
  /** Those that are on the map so far, lowest first. */
  layers: ResultLayer[];
  rowsDone: number;
  rowCount: number;
  error?: ErrorRecord;
  /** The result whose layers are full, or have failed. */
  finished?: JobResult;
}

/** Each step renders the panel again. */
const PROGRESS_STEPS = 20;
const NOTHING: Drawing = { layers: [], rowsDone: 0, rowCount: 0 };

/** Builds a result's feature layers, hands them to the host, and destroys them with the result. */
export function useResultLayers(
  result: JobResult | undefined,
  { view, onLayers }: Pick<PanelProps, 'view' | 'onLayers'>,
  wording: Wording,
): Drawing {
  const { text } = wording;
  const [drawing, setDrawing] = useKept('drawing', NOTHING);
  const [losses, setLosses] = useKept('layerLosses', 0);
  const latest = useLatest(onLayers);
  const isFlat = view?.type !== '3d';

  function draw(): (() => void) | undefined {
    if (!result) return undefined;
    const drawn = DRAWING_ORDER.flatMap((id) => result.layers[id] ?? []).filter(
      ({ rowCount }) => rowCount > 0 && rowCount <= MOST_ROWS_DRAWN,
    );
    const layers = drawn.map((data): ResultLayer => {
      const { id } = data.spec;
      const name = text.t(`layer_${id}`);
      const layer = createFeatureLayer(data, result.simulated ? text.t('simulatedTitle', { name }) : name, {
        ...wording,
        isFlat,
      });
      return { id, layer, data, zone: text.zone };
    });
    const rowCount = drawn.reduce((sum, data) => sum + data.rowCount, 0);
    const stop = new AbortController();
    let rowsDone = 0;

    function onRows(count: number): void {
      const stepOf = (rows: number): number => Math.floor((PROGRESS_STEPS * rows) / rowCount);
      rowsDone += count;
      const moved = stepOf(rowsDone) > stepOf(rowsDone - count) && rowsDone < rowCount;
      if (moved && !stop.signal.aborted) setDrawing({ layers: [], rowsDone, rowCount });
    }
    async function fill(): Promise<void> {
      for (const { layer, data } of layers) await fillLayer(layer, data, onRows, stop.signal);
      if (!stop.signal.aborted) setDrawing({ layers, rowsDone, rowCount, finished: result });
    }
    setDrawing({ layers: [], rowsDone, rowCount });
    fill().catch((error: unknown) => {
      if (!stop.signal.aborted) setDrawing({ ...NOTHING, error: toErrorRecord(error), finished: result });
    });
    return () => {
      stop.abort();
      setDrawing(NOTHING);
      // The effect that put them on the map takes them off first.
      setTimeout(() => layers.forEach(({ layer }) => layer.destroy()));
    };
  }
  useKeptEffect('draw', draw, [result, losses]);

  function restyle(): void {
    for (const { layer, data } of drawing.layers)
      if (!layer.destroyed) layer.set(looksOf(data, { ...wording, isFlat }));
  }
  useKeptEffect('restyle', restyle, [drawing.layers, text.units, isFlat]);

  // A view that is destroyed takes the layers on its map with it.
  React.useEffect(() => {
    if (drawing.layers.some(({ layer }) => layer.destroyed)) setLosses(losses + 1);
  }, [view]);
  React.useEffect(() => {
    if (drawing.layers.length === 0) return undefined;
    latest.current?.(drawing.layers);
    return () => latest.current?.([]);
  }, [drawing.layers, latest]);

  return drawing;
}

/** Keeps the layers on whichever map is current. */
export function useLayersOnMap(layers: ResultLayer[], { view, addLayer }: Pick<PanelProps, 'view' | 'addLayer'>): void {
  const latest = useLatest(addLayer);
  React.useEffect(() => {
    const map = view?.map;
    if (!map) return undefined;
    const removals: (() => void)[] = [];
    let wanted = true;

    async function add(one: ResultLayer): Promise<() => void> {
      const remove = await latest.current?.(one).catch(() => undefined);
      if (remove) return remove;
      if (wanted) map?.add(one.layer);
      return () => void (map?.destroyed || map?.remove(one.layer));
    }
    async function addAll(): Promise<void> {
      for (const one of layers) {
        if (!wanted || one.layer.destroyed) return;
        const remove = await add(one);
        if (wanted) removals.push(remove);
        else remove();
      }
    }
    void addAll();
    return () => {
      wanted = false;
      removals.forEach((remove) => remove());
    };
  }, [layers, view, latest]);
}
