// The part of Experience Builder's API that the widget uses, as in versions 1.16 to 1.21. Esri's own typings ship only
// with the Developer Edition. test/browser/host implements the same part.

declare module 'calcite-components' {}

declare module 'jimu-core' {
  import type Graphic from '@arcgis/core/Graphic.js';
  import type FeatureLayer from '@arcgis/core/layers/FeatureLayer.js';

  /** A deeply frozen copy, from seamless-immutable. */
  export type Frozen<T> = Readonly<T> & { asMutable(options: { deep: boolean }): T };
  export function Immutable<T>(value: T): Frozen<T>;

  export const DataSourceTypes: { FeatureLayer: string };
  export const DataSourceStatus: { NotReady: string; Unloaded: string };
  export const JimuFieldType: { Number: string; String: string; Date: string };
  export const EsriFieldType: { OID: string; Integer: string; Double: string; String: string; Date: string };

  export interface FieldSchema {
    jimuName: string;
    name: string;
    alias: string;
    type: string;
    esriType: string;
    format?: Record<string, string | number | boolean>;
  }

  export interface DataSourceJson {
    id: string;
    type: string;
    label: string;
    geometryType?: string;
    originDataSources?: never[];
    isDataInDataSourceInstance?: boolean;
    schema?: { idField: string; fields: Record<string, FieldSchema> };
  }

  export interface DataRecord {
    getId(): string | number;
  }

  export interface DataSource {
    id: string;
    setSourceFeatures(features: Graphic[], layerProperties?: { id: string; geometryType: string }): Promise<void>;
    setStatus(status: string): void;
    setCountStatus(status: string): void;
    /** Text in older versions, numbers in newer ones. */
    getSelectedRecordIds(): readonly (string | number)[] | undefined;
    selectRecordsByIds(ids: (string | number)[], records: DataRecord[]): void;
    clearSelection(): void;
    query(params: {
      objectIds: number[];
      outFields: string[];
      returnGeometry: boolean;
    }): Promise<{ records?: DataRecord[] }>;
  }

  export class DataSourceManager {
    static getInstance(): DataSourceManager;
    getDataSource(id: string): DataSource | undefined;
    createDataSource(
      source: string | { id: string; layer: FeatureLayer; dataSourceJson: Frozen<DataSourceJson> },
    ): Promise<DataSource>;
    destroyDataSource(id: string): void;
  }

  export interface WidgetJson {
    id: string;
    config?: unknown;
    useMapWidgetIds?: readonly string[];
    useDataSources?: readonly { dataSourceId: string; mainDataSourceId: string }[];
    outputDataSources?: readonly string[];
  }

  export interface AppState {
    appConfig: { widgets: Record<string, WidgetJson>; dataSources?: Record<string, DataSourceJson> };
    /** In the builder, the state of the app that is being edited. */
    appStateInBuilder?: AppState;
  }

  export function getAppStore(): {
    getState(): AppState;
    subscribe(listener: () => void): () => void;
  };

  export interface IntlShape {
    locale: string;
    messages?: Record<string, unknown>;
    formatMessage(message: { id: string; defaultMessage: string }, values?: Record<string, string | number>): string;
  }

  export interface Theme {
    sys?: { color?: { mode?: 'light' | 'dark'; primary?: { main?: string; light?: string; dark?: string } } };
  }

  export interface AllWidgetProps extends WidgetJson {
    context: { folderUrl: string };
    intl: IntlShape;
    theme?: Theme;
    label?: string;
    /** Set by a Widget Controller, which keeps a closed panel mounted. */
    state?: 'OPENED' | 'ACTIVE' | 'CLOSED';
  }
}

declare module 'jimu-arcgis' {
  import type Layer from '@arcgis/core/layers/Layer.js';
  import type Sublayer from '@arcgis/core/layers/support/Sublayer.js';
  import type SubtypeSublayer from '@arcgis/core/layers/support/SubtypeSublayer.js';
  import type MapView from '@arcgis/core/views/MapView.js';
  import type SceneView from '@arcgis/core/views/SceneView.js';
  import type { DataSource } from 'jimu-core';
  import type { ComponentType } from 'react';

  export interface JimuLayerView {
    /** The parts of a map image or a subtype group have views, and selections, of their own. */
    layer?: Layer | Sublayer | SubtypeSublayer;
    getLayerDataSource(): DataSource | undefined;
  }

  export interface JimuMapView {
    view: MapView | SceneView;
    whenJimuMapViewLoaded(): Promise<JimuMapView>;
    getAllJimuLayerViews(): JimuLayerView[];
    addLayerAndCreateJimuLayerView(layer: Layer, dataSource: DataSource): Promise<JimuLayerView>;
    removeJimuLayerView(layerView: JimuLayerView): void;
  }

  export const JimuMapViewComponent: ComponentType<{
    useMapWidgetId?: string;
    onActiveViewChange(mapView: JimuMapView | null | undefined): void;
  }>;
}

declare module 'jimu-for-builder' {
  import type { AllWidgetProps, DataSourceJson, WidgetJson } from 'jimu-core';

  export interface AllWidgetSettingProps extends Omit<AllWidgetProps, 'context'> {
    context?: AllWidgetProps['context'];
    onSettingChange(changes: WidgetJson, outputDataSources?: DataSourceJson[]): void;
  }
}

declare module 'jimu-ui/advanced/setting-components' {
  import type { ComponentType, ReactNode } from 'react';

  export const MapWidgetSelector: ComponentType<{
    useMapWidgetIds?: readonly string[];
    onSelect(useMapWidgetIds: string[]): void;
  }>;
  export const SettingSection: ComponentType<{ title?: string; children?: ReactNode }>;
  export const SettingRow: ComponentType<{ children?: ReactNode }>;
}
