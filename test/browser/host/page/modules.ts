import React from 'react';
import ReactDOM from 'react-dom';
import Immutable from 'seamless-immutable';
import { DataSourceManager, DataSourceStatus, DataSourceTypes, EsriFieldType, JimuFieldType } from './data-sources';
import { JimuMapViewComponent } from './map-widget';
import * as settingComponents from './setting-components';
import { store } from './store';
import { demand } from './strict';

const RUNTIME = {
  'jimu-core': {
    Immutable,
    DataSourceManager,
    DataSourceStatus,
    DataSourceTypes,
    EsriFieldType,
    JimuFieldType,
    getAppStore: () => store,
  },
  'jimu-core/react': React,
  'jimu-core/react-dom': ReactDOM,
  'jimu-arcgis': { JimuMapViewComponent },
  'calcite-components': {},
};
const BUILDER = { 'jimu-for-builder': {}, 'jimu-ui/advanced/setting-components': settingComponents };

/** Offers SystemJS the modules that Experience Builder would, and no others. */
export function provideModules(manifest, folderUrl: string) {
  const esri = Object.fromEntries(Object.entries(globalThis.arcgisModules).map(([id, value]) => [`esri/${id}`, value]));
  for (const [name, exports] of Object.entries({ ...RUNTIME, ...BUILDER, ...esri })) {
    System.set(`host:${name}`, { ...exports });
  }
  System.constructor.prototype.resolve = (name: string, parentUrl?: string) => {
    if (name.startsWith(folderUrl)) return name;
    const isSetting = parentUrl?.includes('/setting/');
    demand(name in RUNTIME || name in esri || (isSetting && name in BUILDER), `${parentUrl} cannot import ${name}`);
    const dependencies = [isSetting ? manifest.settingDependency : manifest.dependency].flat();
    demand(!(name in esri) || dependencies.includes('jimu-arcgis'), 'the manifest must depend on jimu-arcgis');
    return `host:${name}`;
  };
}
