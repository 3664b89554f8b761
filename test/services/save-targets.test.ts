import { LAYER_SPECS } from '../../src/reports/specs';
import { createResultService } from '../../src/services/create-service';
import { createFetchRequest } from '../../src/services/fetch-request';
import { layerDefinition } from '../../src/services/layer-definition';
import { resultBounds } from '../../src/services/result-bounds';
import { checkTargets, saveLayers } from '../../src/services/save-layer';
import {
  addTarget,
  edits,
  held,
  layerOf,
  MAY_1,
  saveLayer,
  summary,
  tripRows,
  useStandIn,
  WITHOUT_SAVE_FIELDS,
} from './stand-in';

const t = useStandIn();
const positions = layerOf(tripRows({ to: 3 }));
const lineRow = { trip_id: 'bus', start_utc: MAY_1, end_utc: MAY_1 + 2000 };
const trackLines = layerOf([{ ...lineRow, paths: [[13.4, 52.5, 0, 13.4003, 52.5, 20]] }], 'track_lines');
const firstSent = () => JSON.parse(edits(t.server)[0].params.adds)[0];
const TEXT = { type: 'esriFieldTypeString', length: 255 };

describe('fields', () => {
  it('records the version, the method and the settings that were changed', async () => {
    const options = { ...t.options, settings: { laneOffsetM: 5 }, simulated: true };
    await saveLayer(positions, t.server.targetUrl('positions'), options);
    const { attributes } = t.server.features(t.server.targetUrl('positions'))[0];
    expect(attributes.ommgps_version).toBe('1.2.3');
    expect(JSON.parse(attributes.ommgps_settings)).toEqual({ method: 'smooth', laneOffsetM: 5, simulated: true });
    expect(t.notices).toEqual([]);
  });

  it('finds fields in another case, renamed by ArcGIS or cut by a shapefile, and converts values', async () => {
    const extra = [
      { name: 'Vehicle No.', alias: 'Vehicle No.', type: 'string' },
      { name: 'Logged', alias: 'Logged', type: 'string' },
    ];
    const rows = [
      { ...tripRows({ id: '12' })[0], odometer_factor: 1.01, 'Vehicle No.': '7', Logged: '2024-05-01T08:00:00Z' },
    ];
    const fields = {
      trip_id: { name: 'TRIP_ID', type: 'esriFieldTypeInteger' },
      time_utc: { name: 'Time_UTC', ...TEXT },
      odometer_factor: { name: 'odometer_f' },
      vehicle_no: { type: 'esriFieldTypeSmallInteger' },
      logged: { type: 'esriFieldTypeDate' },
    };
    const url = addTarget(t.server, { fields });
    for (const version of ['1', '2'])
      await saveLayer(layerOf(rows, 'positions', extra), url, { ...t.options, version });
    expect(t.server.features(url).map((feature) => feature.attributes)).toMatchObject([
      { TRIP_ID: 12, Time_UTC: '2024-05-01T08:00:00.000Z', odometer_f: 1.01, vehicle_no: 7, logged: MAY_1 },
    ]);
  });

  it('names the columns that have no field, and saves the rest', async () => {
    const url = addTarget(t.server, { fields: { ...WITHOUT_SAVE_FIELDS, pdop: null, cdop: { editable: false } } });
    expect((await saveLayer(positions, url, t.options)).complete).toBe(true);
    expect(t.notices.map((notice) => notice.message)).toEqual([
      expect.stringContaining(': pdop, cdop.'),
      expect.stringContaining('trip_key, ommgps_version, ommgps_settings'),
    ]);
  });

  it.each([
    ['source', { length: 3 }, 'holds 3 characters where 5 are needed'],
    ['source', { type: 'esriFieldTypeDouble' }, 'holds numbers, and one value is "fused"'],
    ['source', { domain: { type: 'codedValue', codedValues: [{ code: 'gps', name: 'GPS' }] } }, 'values of its list'],
    ['lon', { type: 'esriFieldTypeInteger' }, 'holds whole numbers'],
    ['lon', { type: 'esriFieldTypeSingle' }, 'only 7 digits'],
    ['route_m', { type: 'esriFieldTypeDate' }, 'holds times'],
    ['time_utc', { type: 'esriFieldTypeInteger' }, 'numbers up to 2147483647'],
  ])('stops before sending when %s is %j, unless told to go on', async (name, field, reason) => {
    const url = addTarget(t.server, { fields: { [name]: field } });
    await expect(saveLayer(positions, url, t.options)).rejects.toThrow(reason);
    expect((await checkTargets({ positions }, url, t.options))[0].columnsLeftOut).toMatchObject([
      { name, kind: 'unfit' },
    ]);
    expect(edits(t.server)).toEqual([]);
    expect((await saveLayer(positions, url, { ...t.options, skipUnfitColumns: true })).complete).toBe(true);
    expect(t.server.features(url)[0].attributes[name]).toBeNull();
  });

  it.each([
    [{ fields: { trip_id: null } }, 'no usable trip_id'],
    [{ fields: { trip_id: { length: 2 } } }, 'holds 2 characters'],
    [{ fields: { time_utc: null, trip_key: null } }, 'time_utc or trip_key'],
    [{ fields: { depot: { ...TEXT, nullable: false } } }, 'needs values in depot'],
    [{ capabilities: 'Query' }, 'does not allow adding'],
    [{ capabilities: 'Create,Editing' }, 'could not be checked'],
    [{ geometryType: 'esriGeometryPolyline' }, 'holds lines, and positions are points'],
    [{ id: 'raw_fixes', name: 'raw_fixes' }, 'is meant for raw_fixes'],
  ])('refuses the target %j', async (changes, problem) => {
    const options = { ...t.options, skipUnfitColumns: true };
    await expect(saveLayer(positions, addTarget(t.server, changes), options)).rejects.toThrow(problem);
    expect(edits(t.server)).toEqual([]);
  });
});

describe('geometry', () => {
  it('projects to the layer, and gives Z in its unit and M', async () => {
    const spatialReference = { wkid: 102100, latestWkid: 3857 };
    const url = addTarget(t.server, {
      spatialReference,
      hasZ: true,
      hasM: true,
      heightModelInfo: { heightUnit: 'foot' },
    });
    await saveLayer(layerOf(tripRows({ from: 2, to: 3 })), url, t.options);
    expect(firstSent().geometry).toEqual({
      x: expect.closeTo((6378137 * 13.4003 * Math.PI) / 180, 2),
      y: expect.closeTo(6378137 * Math.asinh(Math.tan((52.5 * Math.PI) / 180)), 2),
      z: expect.closeTo(40 / 0.3048, 6),
      m: 20,
      spatialReference,
    });
    expect((await saveLayer(layerOf(tripRows({ from: 2, to: 3 })), url, t.options)).layers[0].unchanged).toBe(1);
  });

  it.each([
    [{ hasZ: false, hasM: true }, [13.4003, 52.5, 20], []],
    [{ hasZ: true, hasM: true, zDefault: 7 }, [13.4003, 52.5, 7, 20], ['z-default']],
    [{ hasZ: false, hasM: false }, [13.4003, 52.5], ['m-left-out']],
  ])('fits lines to %j', async (flags, vertex, codes) => {
    const url = addTarget(t.server, { id: 'track_lines', ...flags });
    await saveLayer(trackLines, url, t.options);
    expect(t.server.features(url)[0].geometry.paths[0][1]).toEqual(vertex);
    expect(t.codes()).toEqual(codes);
    expect((await saveLayer(trackLines, url, t.options)).layers[0].unchanged).toBe(1);
  });

  it('measures a line that has no M, and saves one of no length without geometry', async () => {
    const url = addTarget(t.server, { id: 'trips', hasM: true });
    const rows = [
      { ...lineRow, paths: [[13.4, 52.5, 13.4, 52.501]] },
      { ...lineRow, trip_id: 'parked', paths: [[13.4, 52.5, 13.4, 52.5]] },
    ];
    expect((await saveLayer(layerOf(rows, 'trips'), url, t.options)).complete).toBe(true);
    const [moving, parked] = t.server.features(url);
    expect(moving.geometry.paths[0][1][2]).toBeCloseTo(111.3, 0);
    expect(parked.geometry).toBeUndefined();
  });

  it('leaves an unknown coordinate system to the server', async () => {
    await saveLayer(positions, addTarget(t.server, { spatialReference: { wkid: 999_999 } }), t.options);
    expect(firstSent().geometry).toEqual({ x: 13.4, y: 52.5, spatialReference: { wkid: 4326 } });
    expect(t.codes()).toEqual(['server-projects']);
  });

  it.each([false, true])('accounts for a row without a position when geometry is needed: %s', async (needsGeometry) => {
    const url = addTarget(t.server, { quirks: { needsGeometry } });
    const rows = tripRows({ to: 3 }).with(1, { trip_id: 'bus', time_utc: MAY_1 + 1000, lon: null, lat: null });
    const report = await saveLayer(layerOf(rows), url, t.options);
    expect(report).toMatchObject({ complete: true, layers: [{ rowsLeftOut: needsGeometry ? [{ rows: [1] }] : [] }] });
    expect(held(t.server, url)).toEqual(summary(needsGeometry ? [rows[0], rows[2]] : rows));
  });
});

describe('choosing layers', () => {
  const layers = { track_lines: trackLines, positions };
  const saved = async (target) =>
    (await saveLayers(layers, target, t.options)).layers.map(({ layerId, url }) => [layerId, url]);

  it('pairs the layers of a service by name, and one layer by its own', async () => {
    const [points, lines] = ['positions', 'track_lines'].map((id) => [id, t.server.targetUrl(id)]);
    expect(await saved(t.server.resultsUrl)).toEqual([lines, points]);
    expect(await saved(lines[1])).toEqual([lines]);
    expect(await saved({ positions: t.server.resultsUrl })).toEqual([points]);
  });

  it('gives positions to the only point layer of a service, and says what is not saved', async () => {
    const url = addTarget(t.server);
    expect(await saved(url.slice(0, -2))).toEqual([['positions', url]]);
    expect(t.codes()).toEqual(['layer-not-saved']);
  });

  it('refuses one target for two layers', async () => {
    const url = addTarget(t.server);
    const both = { positions, raw_fixes: layerOf(tripRows(), 'raw_fixes') };
    await expect(saveLayers(both, { positions: url, raw_fixes: url }, t.options)).rejects.toThrow('same target');
  });
});

describe('a new hosted service', () => {
  const signedIn = () => ({
    ...t.options,
    request: createFetchRequest({ token: t.server.issueToken(), tokenUrls: [t.server.portalUrl, t.server.resultsUrl] }),
  });
  const create = (specs = [positions.spec], name = 'Bus trips') =>
    createResultService(`${t.server.portalUrl}/home/index.html`, name, specs, signedIn());

  it('holds every kind of layer, and the input’s own columns whatever their names', async () => {
    const names = [
      'OBJECTID',
      'year',
      'Fahrzeug-Nr.',
      '2nd driver',
      'trip_key',
      'value',
      'Entity',
      'desc',
      'end',
      'offset',
      'to',
    ];
    const extra = names.map((name) => ({ name, alias: name, type: 'string' }));
    const own = layerOf(
      [{ ...tripRows()[0], ...Object.fromEntries(names.map((name) => [name, 'x'])) }],
      'positions',
      extra,
    );
    const service = await create(Object.values({ ...LAYER_SPECS, positions: own.spec }));
    expect(service.url).toMatch(/Bus_trips\/FeatureServer$/);
    expect(Object.keys(service.layerUrls)).toEqual(Object.keys(LAYER_SPECS));

    expect((await saveLayers({ positions: own, track_lines: trackLines }, service.url, signedIn())).complete).toBe(
      true,
    );
    expect(t.notices).toEqual([]);
    const { attributes } = t.server.features(service.layerUrls.positions)[0];
    expect(Object.values(attributes).filter((value) => value === 'x')).toHaveLength(10);
  });

  it.each([
    { kind: 'server-error', operation: 'createService' },
    { kind: 'rate-limit', operation: 'addToDefinition' },
    { kind: 'timeout-after-edit', operation: 'addToDefinition' },
  ])('is made once despite %j', async (fault) => {
    t.server.faults.add(fault);
    const service = await create();
    expect(t.server.faults.pending).toEqual([]);
    expect((await (await fetch(service.url)).json()).layers).toHaveLength(1);
  });

  it('frees its name when the layers are refused', async () => {
    t.server.faults.add({ kind: 'error-body', operation: 'addToDefinition' });
    await expect(create()).rejects.toThrow('Injected fault');
    await create();
    await expect(create()).rejects.toThrow('already a service named Bus_trips');
  });

  it('lets only its owner edit, and opens on the result', async () => {
    const bounds = resultBounds([positions, trackLines]);
    const { layerUrls } = await createResultService(t.server.portalUrl, 'Bus', [positions.spec], {
      ...signedIn(),
      bounds,
    });
    const { extent, capabilities, fields } = await (await fetch(layerUrls.positions)).json();
    expect(capabilities).toBe('Query');
    expect([extent.xmin, extent.ymin, extent.xmax, extent.ymax].map((deg) => deg.toFixed(1))).toEqual([
      '13.4',
      '52.5',
      '13.4',
      '52.5',
    ]);
    expect(fields.find(({ name }) => name === 'time_utc')).toMatchObject({ alias: 'Time', precision: 1 });
  });

  it('gives our own fields their documented names', () => {
    for (const spec of Object.values(LAYER_SPECS)) {
      expect(layerDefinition(spec, 0).fields.map(({ name }) => name)).toEqual(
        expect.arrayContaining(spec.fields.map(({ name }) => name)),
      );
    }
  });

  it('needs a sign-in and a plain name', async () => {
    await expect(createResultService(t.server.portalUrl, 'a', [], t.options)).rejects.toMatchObject({ code: 'auth' });
    await expect(create([], 'a/b')).rejects.toThrow('cannot be named');
  });
});
