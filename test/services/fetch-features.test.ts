import { fetchLines } from '../../src/services/fetch-lines';
import { fetchPoints } from '../../src/services/fetch-points';
import { MAY_1, useStandIn } from './stand-in';

/** 25 short streets in a row from west to east, served 10 at a time. */
const streets = Array.from({ length: 25 }, (_, n) => ({
  parts: [Float64Array.of(13 + n / 100, 52, 13 + n / 100, 52.001)],
  properties: { n, kind: n % 2 ? 'lane' : 'road' },
}));
const t = useStandIn({ maxRecordCount: 10, layers: { roads: { name: 'roads', features: streets } } });
const ALL = streets.map((_, n) => n);
const box = (westDeg, eastDeg) => ({ westDeg, eastDeg, southDeg: 51.9, northDeg: 52.1 });

const fetchRoads = (source = {}, options = {}) =>
  fetchLines({ url: t.server.layerUrl('roads'), ...source }, { ...t.options, ...options });
const numbers = async (source?, options?) =>
  (await fetchRoads(source, options)).features.map((line) => line.properties.n);

/** A server that differs from the stand-in by what `alter` does to a call or its reply. */
const altered = (alter) => ({
  request: (call) => alter(call, (params = call.params) => t.options.request({ ...call, params })),
});
const REFUSAL = { status: 200, body: { error: { code: 400, message: 'Not supported.' } } };
const withoutIdLists = altered(async (call, send) => (call.params.returnIdsOnly ? REFUSAL : send()));

function addPoints(fields, features, more = {}) {
  const oid = { name: 'FID', type: 'esriFieldTypeOID' };
  const layer = { name: 'Points', geometryType: 'esriGeometryPoint', fields: [oid, ...fields], features, ...more };
  return `${t.server.addService('Points', [layer])}/0`;
}

describe('reads a layer completely', () => {
  it('with its geometry and attributes, in the order of its ids', async () => {
    const progress = jest.fn();
    expect(await fetchRoads({}, { progress })).toMatchObject({ name: 'roads', features: streets });
    expect(progress).toHaveBeenLastCalledWith(3, 3);
  });

  it('from a map service, a service’s root, or a pasted query', async () => {
    const url = t.server.layerUrl('roads');
    expect(await numbers({ url: url.replace('FeatureServer', 'MapServer') })).toEqual(ALL);
    expect(await numbers({ url: url.slice(0, -1) })).toEqual(ALL);
    expect(await numbers({ url: ` ${url}/query?where=n%3C2&outFields=*&f=geojson` })).toEqual([0, 1]);
  });

  it.each([
    { kind: 'empty-page', times: 3 },
    { kind: 'short-id-list' },
    { kind: 'rate-limit', times: 3 },
    { kind: 'server-error', operation: 'query', skip: 2, times: 3 },
  ])('despite %j', async (fault) => {
    t.server.faults.add(fault);
    expect(await numbers()).toEqual(ALL);
    expect(t.server.faults.pending).toEqual([]);
  });

  it('when pages are shorter than the service says', async () => {
    const shortPages = altered((call, send) => send({ ...call.params, resultRecordCount: '3' }));
    expect(await numbers({}, shortPages)).toEqual(ALL);
  });

  it('when the server lists no ids, and one page is empty', async () => {
    t.server.faults.add({ kind: 'empty-page', skip: 1 });
    expect(await numbers({}, withoutIdLists)).toEqual(ALL);
  });

  it('when it neither lists ids nor pages', async () => {
    const features = ALL.map((n) => ({ attributes: {}, geometry: { x: n, y: 1 } }));
    const url = addPoints([], features, { advancedQueryCapabilities: { supportsPagination: false } });
    const points = await fetchPoints({ url }, { ...t.options, ...withoutIdLists });
    expect(points.features.map((point) => point.lonDeg)).toEqual(ALL);
  });

  it('when the server pages before it filters by place, so that the first pages are empty', async () => {
    const pagesFirst = altered(async ({ params }, send) => {
      if (params.returnIdsOnly) return REFUSAL;
      if (!params.resultOffset) return send();
      const page = await send({ ...params, geometry: '' });
      page.body.features = page.body.features.filter(({ attributes }) => attributes.OBJECTID > 22);
      return page;
    });
    expect(await numbers({}, { ...pagesFirst, corridor: [box(13.215, 14)] })).toEqual([22, 23, 24]);
  });

  it('or not at all', async () => {
    t.server.faults.add({ kind: 'empty-page', skip: 1, times: Infinity });
    await expect(fetchRoads()).rejects.toThrow('stopped after 10 of 25 features');
  });
});

describe('reads only', () => {
  it('the corridor, each line once', async () => {
    expect(await numbers({}, { corridor: [box(13.015, 13.045), box(13.035, 13.055), box(13.195, 13.205)] })).toEqual([
      2, 3, 4, 5, 20,
    ]);
  });

  it('what passes both filter and selection', async () => {
    const where = "kind = 'lane' OR n = 0";
    expect(await numbers({ where }, { corridor: [box(12, 13.045)] })).toEqual([0, 1, 3]);
    expect(await numbers({ where, objectIds: [3, 4, 6] })).toEqual([3, 5]);
    expect(await numbers({ where: '1=1', objectIds: [] })).toEqual(ALL);
  });
});

describe('attributes', () => {
  const date = { name: 'seen', type: 'esriFieldTypeDate' };

  it('gives dates as UTC, and keeps a row without geometry', async () => {
    const url = addPoints(
      [date],
      [{ attributes: { seen: MAY_1 + 5 }, geometry: { x: 13, y: 52 } }, { attributes: {} }],
      {
        spatialReference: { wkid: 25833 },
      },
    );
    expect((await fetchPoints({ url }, t.options)).features).toEqual([
      { lonDeg: 13, latDeg: 52, properties: { FID: 1, seen: '2024-05-01T08:00:00.005Z' } },
      { lonDeg: NaN, latDeg: NaN, properties: { FID: 2, seen: null } },
    ]);
  });

  it('claims no zone where the layer has none', async () => {
    const features = [{ attributes: { seen: MAY_1 }, geometry: { x: 13, y: 52 } }];
    const url = addPoints([date], features, { datesInUnknownTimezone: true });
    expect((await fetchPoints({ url }, t.options)).features[0].properties.seen).toBe('2024-05-01T08:00:00.000');
  });

  it('adds the labels of coded values, by subtype too', async () => {
    const coded = (name) => ({ type: 'codedValue', codedValues: [{ code: 1, name }] });
    const fields = [
      { name: 'mode', type: 'esriFieldTypeInteger' },
      { name: 'state', type: 'esriFieldTypeInteger', domain: coded('In service') },
    ];
    const types = [
      { id: 1, name: 'Bus', domains: { state: { type: 'inherited' } } },
      { id: 2, name: 'Tram', domains: { state: coded('On rails') } },
    ];
    const rows = [
      { mode: 1, state: 1 },
      { mode: 2, state: 1 },
      { mode: 1, state: 9 },
    ];
    const features = rows.map((attributes) => ({ attributes, geometry: { x: 13, y: 52 } }));
    const url = addPoints(fields, features, { typeIdField: 'MODE', types });
    expect((await fetchPoints({ url }, t.options)).features.map((point) => point.properties)).toMatchObject([
      { mode_label: 'Bus', state: 1, state_label: 'In service' },
      { mode_label: 'Tram', state: 1, state_label: 'On rails' },
      { state: 9, state_label: null },
    ]);
  });
});

describe('names the cause and the remedy of', () => {
  it.each([
    [{ kind: 'error-body' }, 'service', /error 400: Unable to complete operation. Injected fault/, 1],
    [{ kind: 'expired-token' }, 'auth', /expired.*Sign in again/, 1],
    [{ kind: 'rate-limit', times: Infinity }, 'service', /limiting requests.*Wait/, 5],
    [{ kind: 'server-error', times: Infinity }, 'service', /keeps failing \(error 500\)/, 5],
  ])('%j', async (fault, code, message, calls) => {
    t.server.faults.add(fault);
    await expect(fetchRoads()).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
    expect(t.server.calls).toHaveLength(calls);
  });

  it('a wrong address or layer', async () => {
    const { url, portalUrl, resultsUrl } = t.server;
    await expect(fetchRoads({ url: t.server.layerUrl('none') })).rejects.toThrow('no such service or layer');
    await expect(fetchRoads({ url: resultsUrl })).rejects.toThrow(/several layers of lines.*2 \(Track by source\)/);
    await expect(fetchRoads({ url: `${resultsUrl}/0` })).rejects.toThrow('holds points. Pick a layer of lines');
    await expect(fetchRoads({ url: `${url}/arcgis/rest/info` })).rejects.toThrow('not a layer of features');
    await expect(fetchRoads({ url: `${portalUrl}/home/item.html?id=1` })).rejects.toThrow('item’s page');
    await expect(fetchRoads({ url: 'roads' })).rejects.toThrow('not the address of a service');
    await expect(fetchRoads({}, { request: async () => ({ status: 200, body: '<html>' }) })).rejects.toThrow(
      'not JSON',
    );
  });

  it('a bad filter, an empty result, and roads in another city', async () => {
    await expect(fetchRoads({ where: 'speed > 1' })).rejects.toThrow(/Invalid field: speed.*filter/);
    await expect(fetchRoads({ where: 'n > 99' })).rejects.toMatchObject({ code: 'empty-input' });
    await expect(fetchRoads({}, { corridor: [box(2, 3)] })).rejects.toMatchObject({ code: 'no-overlap' });
  });
});

it('stops waiting for a retry when cancelled', async () => {
  t.server.faults.add({ kind: 'rate-limit' });
  const control = new AbortController();
  const cancelling = altered((_, send) => send().finally(() => setTimeout(() => control.abort())));
  const options = { ...cancelling, signal: control.signal, retryDelaysMs: [3_600_000] };
  await expect(fetchRoads({}, options)).rejects.toMatchObject({ code: 'cancelled' });
});
