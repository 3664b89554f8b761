import type FeatureLayer from '@arcgis/core/layers/FeatureLayer';
import type MapView from '@arcgis/core/views/MapView';
import type SceneView from '@arcgis/core/views/SceneView';
import type { Layer, LayerId } from '../reports/layer';
import type { PanelConfig } from './config';
import type { Translate } from './messages';
import type { Store } from './state/store';

export type View = MapView | SceneView;

/** One reporting layer of a result. */
export interface ResultLayer {
  id: LayerId;
  /** Client-side, styled and full. The panel adds it to the map, and removes and destroys it. Its ids count rows from 1. */
  layer: FeatureLayer;
  /** The same rows as plain columns. */
  data: Layer;
  /** In which the panel shows its times: an IANA name, or an offset. */
  zone: string;
}

export interface PanelProps {
  /** Without a map the panel still matches files and exports. */
  view?: View;
  config: PanelConfig;
  /** Where the compiled worker.ts is, on any origin. Its chunks lie beside it. */
  workerUrl: string;
  /** From a host that may mount the panel anew, and that releases the store in the end. Else all ends on unmounting. */
  store?: Store;
  /** True while the host keeps the panel mounted but out of sight. It then leaves the map's clicks alone. */
  closed?: boolean;
  translate?: Translate;
  /** For numbers, dates and plurals. Unless set: the browser's. */
  locale?: string;
  /** The object ids that the host has selected, by `entryIdOf` the map's layer. */
  selections?: Record<string, number[]>;
  /** Adds a layer to the map in the panel's stead, lowest first, and gives the function that takes it off again. */
  addLayer?: (result: ResultLayer) => Promise<() => void>;
  /** Called with each result's layers, and with none before they are destroyed or the panel is unmounted. */
  onLayers?: (layers: ResultLayer[]) => void;
}
