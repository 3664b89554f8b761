import { startDemoServer } from '../../src/demo/server';
import { LAYER_SPECS } from '../../src/reports/specs';
import { createFetchRequest } from '../../src/services/fetch-request';
import { layerDefinition } from '../../src/services/layer-definition';
import { saveLayers } from '../../src/services/save-layer';

/** Gives each test a fresh server, options that retry without waiting, and the notices that it caused. */
export function useStandIn(demoOptions = {}) {
  const context = {};
  beforeEach(async () => {
    const server = await startDemoServer(demoOptions);
    const notices = [];
    const options = {
      request: createFetchRequest(),
      retryDelaysMs: [0, 0, 0, 0],
      notify: (notice) => notices.push(notice),
      version: '1.2.3',
      settings: {},
    };
    Object.assign(context, { server, options, notices, codes: () => notices.map((notice) => notice.code) });
  });
  afterEach(() => context.server.close());
  return context;
}

export const MAY_1 = Date.parse('2024-05-01T08:00:00Z');
export const DAY_MS = 86_400_000;

/** A bus heading east at 10 m/s, one row a second. `shiftDeg` stands for a result made with other settings. */
export function tripRows({ id = 'bus', startMs = MAY_1, from = 0, to = 20, latDeg = 52.5, shiftDeg = 0 } = {}) {
  return Array.from({ length: to - from }, (_, i) => {
    const second = from + i;
    const rawLonDeg = Number((13.4 + second * 0.00015).toFixed(7));
    return {
      trip_id: id,
      time_utc: startMs + second * 1000,
      lon: Number((rawLonDeg + shiftDeg).toFixed(7)),
      lat: latDeg,
      height_m: 40,
      source: 'fused',
      route_m: second * 10,
      raw_lon: rawLonDeg,
      raw_lat: latDeg,
    };
  });
}

/** Line rows have `paths`; point rows lie at their `lon` and `lat`. */
export function layerOf(rows, id = 'positions', extraFields = []) {
  const spec = { ...LAYER_SPECS[id], fields: [...LAYER_SPECS[id].fields, ...extraFields] };
  const numbers = (name) => Float64Array.from(rows, (row) => row[name] ?? NaN);
  return {
    spec,
    rowCount: rows.length,
    columns: spec.fields.map(({ name, type }) =>
      type === 'string' ? rows.map((row) => row[name] ?? null) : numbers(name),
    ),
    geometry:
      spec.geometry === 'point'
        ? { kind: 'point', lonDeg: numbers('lon'), latDeg: numbers('lat') }
        : { kind: 'polyline', paths: rows.map((row) => row.paths.map((path) => Float64Array.from(path))) },
  };
}

export const saveLayer = (layer, url, options) => saveLayers({ [layer.spec.id]: layer }, url, options);

/** Adds a target that differs from the one OMMGPS would create. In `fields`, null takes a field out. */
export function addTarget(server, { id = 'positions', fields = {}, ...changes } = {}) {
  const definition = layerDefinition(LAYER_SPECS[id], 0);
  const byName = Object.fromEntries(definition.fields.map((field) => [field.name, field]));
  const changed = Object.keys({ ...byName, ...fields })
    .filter((name) => fields[name] !== null)
    .map((name) => ({ name, ...byName[name], ...fields[name] }));
  return `${server.addService('Target', [{ ...definition, name: 'Target', fields: changed, ...changes }])}/0`;
}

export const WITHOUT_SAVE_FIELDS = { trip_key: null, ommgps_version: null, ommgps_settings: null };

/** Rows, or what a layer holds, in a form that can be compared. */
export const summary = (rows) => rows.map((row) => `${row.trip_id} ${row.time_utc} ${row.lon} ${row.lat}`).sort();
export const held = (server, url) => summary(server.features(url).map((feature) => feature.attributes));
export const edits = (server) => server.calls.filter((call) => call.operation === 'applyEdits');
