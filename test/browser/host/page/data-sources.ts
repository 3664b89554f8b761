import Immutable from 'seamless-immutable';
import { store, update } from './store';
import { demand, sdk, strict } from './strict';

export const DataSourceTypes = strict('DataSourceTypes', { FeatureLayer: 'FEATURE_LAYER' });
export const DataSourceStatus = strict('DataSourceStatus', { NotReady: 'NOT_READY', Unloaded: 'UNLOADED' });
export const JimuFieldType = strict('JimuFieldType', { Number: 'NUMBER', String: 'STRING', Date: 'DATE' });
export const EsriFieldType = strict('EsriFieldType', {
  OID: 'esriFieldTypeOID',
  Integer: 'esriFieldTypeInteger',
  Double: 'esriFieldTypeDouble',
  String: 'esriFieldTypeString',
  Date: 'esriFieldTypeDate',
});

const GEOMETRY_TYPES = { esriGeometryPoint: 'point', esriGeometryPolyline: 'polyline' };
const JIMU_TYPES = { esriFieldTypeString: 'STRING', esriFieldTypeDate: 'DATE' };

export const sources = new Map();

const infoOf = (id: string) => store.getState().dataSourcesInfo[id] ?? {};
export const setInfo = (id: string, key: string, value: unknown) =>
  update((state) => state.setIn(['dataSourcesInfo', id, key], value));

/** As text, which is how older versions give them. */
export const select = (id: string, objectIds: (number | string)[]) => setInfo(id, 'selectedIds', objectIds.map(String));

function checkSchema({ id, type, label, geometryType, schema }) {
  demand(type === DataSourceTypes.FeatureLayer && label, `${id} needs a type and a label`);
  demand(geometryType in GEOMETRY_TYPES, `${id} needs a geometryType`);
  demand(schema.fields[schema.idField]?.esriType === EsriFieldType.OID, `${id} needs an idField of type OID`);
  for (const [key, field] of Object.entries<Record<string, string>>(schema.fields)) {
    demand(field.jimuName === key && field.name === key, `${id}: field ${key} needs jimuName and name`);
    demand(Object.values(EsriFieldType).includes(field.esriType), `${id}: field ${key} needs an esriType`);
    demand(field.type === (JIMU_TYPES[field.esriType] ?? 'NUMBER'), `${id}: the types of field ${key} disagree`);
  }
}

export function addDataSource(json, layer?) {
  const source = strict('DataSource', {
    id: json.id,
    layer,
    /** Like the real one, it makes a client-side layer whose fields are those of the schema. */
    async setSourceFeatures(features, properties) {
      demand(!json.isDataInDataSourceInstance, `${json.id} holds records, not features`);
      demand(properties?.geometryType === GEOMETRY_TYPES[json.geometryType], `${json.id} got another geometry type`);
      demand(
        features.every((feature) => feature instanceof sdk('Graphic')),
        'setSourceFeatures takes graphics',
      );
      const fields = Object.values<Record<string, string>>(json.schema.fields).map(({ name, esriType }) => ({
        name,
        type: esriType.replace('esriFieldType', '').toLowerCase(),
      }));
      const objectIdField = json.schema.idField;
      const spatialReference = { wkid: 4326 };
      source.layer?.destroy();
      source.layer = new (sdk('layers/FeatureLayer'))({
        source: features,
        fields,
        objectIdField,
        spatialReference,
        ...properties,
      });
      await source.layer.load();
    },
    setStatus: (status) => setInfo(json.id, 'status', status),
    setCountStatus: (status) => setInfo(json.id, 'countStatus', status),
    // The selection belongs to this data source alone, and outlasts its features.
    getSelectedRecordIds: () => infoOf(json.id).selectedIds,
    clearSelection: () => select(json.id, []),
    selectRecordsByIds(ids, records) {
      demand(records?.length === ids.length, 'other widgets need the selected records, not just their ids');
      select(json.id, ids);
    },
    async query(params) {
      const { features } = await source.layer.queryFeatures(params);
      return { records: features.map((feature) => ({ getId: () => String(feature.getObjectId()) })) };
    },
  });
  sources.set(json.id, source);
  return source;
}

const manager = strict('DataSourceManager', {
  getDataSource: (id: string) => sources.get(id),
  async createDataSource(given) {
    await new Promise((resolve) => setTimeout(resolve));
    if (typeof given === 'string') {
      const json = store.getState().appConfig.dataSources[given];
      demand(json, `the app has no data source ${given}`);
      checkSchema(json);
      return sources.get(given) ?? addDataSource(json);
    }
    const { id, layer, dataSourceJson } = given;
    demand(Immutable.isImmutable(dataSourceJson) && dataSourceJson.id === id, 'dataSourceJson is immutable');
    demand(dataSourceJson.type === DataSourceTypes.FeatureLayer && dataSourceJson.label, 'it has a type and a label');
    demand(!sources.has(id), `${id} exists, so its old layer would be returned`);
    demand((await layer.load()).sourceJSON, 'the definition of a layer is read from its sourceJSON');
    return addDataSource(dataSourceJson, layer);
  },
  destroyDataSource(id: string) {
    sources.delete(id);
  },
});

export const DataSourceManager = strict('DataSourceManager', { getInstance: () => manager });

/** What a Table, List or Chart would get: nothing until both statuses say that there is data. */
export async function readOutput(id: string) {
  const { status, countStatus } = infoOf(id);
  if (status !== DataSourceStatus.Unloaded || countStatus !== DataSourceStatus.Unloaded) return null;
  const { features } = await sources.get(id).layer.queryFeatures({ outFields: ['*'], returnGeometry: true });
  return features.map((feature) => feature.toJSON());
}
