// Rules of Esri's REST reference and help pages that a lenient server would let pass.
import { readLines } from '../../src/formats/inputs/read-lines';
import { fetchPoints } from '../../src/services/fetch-points';
import { createFetchRequest } from '../../src/services/fetch-request';
import { addTarget, edits, held, layerOf, MAY_1, saveLayer, summary, tripRows, useStandIn } from './stand-in';

const t = useStandIn();
const [OLD, NEW] = [tripRows(), tripRows({ shiftDeg: 0.0001 })];
const as = (holder, url, referer?) => ({
  ...t.options,
  request: createFetchRequest({ token: t.server.issueToken(holder), tokenUrls: [url], referer }),
});

describe('a hosted layer', () => {
  it.each(['Query', 'Query,Create,Editing'])('that lists only %s is saved over by its owner', async (capabilities) => {
    const url = addTarget(t.server, { capabilities, serviceItemId: 'item' });
    for (const rows of [OLD, NEW]) expect((await saveLayer(layerOf(rows), url, as({}, url))).complete).toBe(true);
    expect(held(t.server, url)).toEqual(summary(NEW));
  });

  it('whose editing is off refuses anyone else, without advising to turn it on', async () => {
    const url = addTarget(t.server, { capabilities: 'Query', serviceItemId: 'item' });
    const error = {
      problem: expect.stringContaining('does not allow adding'),
      remedy: expect.stringContaining('Sign in as its owner'),
    };
    await expect(saveLayer(layerOf(OLD), url, t.options)).rejects.toMatchObject(error);
    expect((await saveLayer(layerOf(OLD), url, as({ user: 'colleague' }, url))).error).toMatchObject(error);
    expect(edits(t.server)).toHaveLength(1);
    expect(held(t.server, url)).toEqual([]);
  });
});

it('saves to and reads a layer whose time zone is unknown', async () => {
  const url = addTarget(t.server, { datesInUnknownTimezone: true });
  expect((await saveLayer(layerOf(OLD), url, t.options)).complete).toBe(true);
  expect(t.codes()).toEqual(['times-saved-in-utc']);
  expect((await fetchPoints({ url }, t.options)).features[0].properties.time_utc).toBe('2024-05-01T08:00:00.000');
});

describe('times with milliseconds', () => {
  const fiveHertz = (afterMs = 0) => OLD.map((row, i) => ({ ...row, time_utc: MAY_1 + 200 * i + afterMs }));

  it('are kept by a layer as OMMGPS defines it', async () => {
    const url = addTarget(t.server);
    await saveLayer(layerOf(fiveHertz()), url, t.options);
    expect(held(t.server, url)).toEqual(summary(fiveHertz()));
  });

  it('are not sent again to a field of whole seconds, unless they change', async () => {
    const url = addTarget(t.server, { fields: { time_utc: { precision: undefined } } });
    await saveLayer(layerOf(fiveHertz()), url, t.options);
    expect(t.codes()).toEqual(['whole-seconds']);
    expect((await saveLayer(layerOf(fiveHertz()), url, t.options)).layers[0]).toMatchObject({
      added: 0,
      unchanged: 20,
    });
    expect((await saveLayer(layerOf(fiveHertz(1000)), url, t.options)).layers[0]).toMatchObject({
      added: 20,
      removed: 20,
    });
  });
});

describe('a layer’s own parameters', () => {
  it('go with every request, and are shown nowhere', async () => {
    const needsParameters = { gdbVersion: 'ann.draft', 'subscription-key': 's3cret' };
    const url = `${addTarget(t.server, { quirks: { needsParameters } })}?f=pjson&${new URLSearchParams(needsParameters)}`;
    const report = await saveLayer(layerOf(OLD), url, t.options);
    expect(report.complete).toBe(true);
    expect(JSON.stringify(report)).not.toContain('s3cret');
    expect((await fetchPoints({ url }, t.options)).features).toHaveLength(20);
  });

  it('do not include those of a pasted query', async () => {
    const url = addTarget(t.server, { quirks: { needsParameters: { gdbVersion: 'v' } } });
    await saveLayer(layerOf(OLD), `${url}?gdbVersion=v`, t.options);
    const pasted = `${url}/query?where=1%3D1&returnCountOnly=true&resultRecordCount=2&gdbVersion=v`;
    expect((await fetchPoints({ url: pasted }, t.options)).features).toHaveLength(20);
  });
});

it('sends the referer that a token is bound to, and else says how to', async () => {
  const [url, referer] = [addTarget(t.server), 'https://gis.example.com'];
  expect((await saveLayer(layerOf(OLD), url, as({ referer }, url, referer))).complete).toBe(true);
  await expect(saveLayer(layerOf(OLD), url, as({ referer }, url))).rejects.toThrow('OMMGPS_REFERER');
});

const line = [
  [13.4, 52.5],
  [13.41, 52.5],
];
const geoJson = {
  type: 'FeatureCollection',
  features: [{ type: 'Feature', geometry: { type: 'LineString', coordinates: line } }],
};
it.each([
  ['Esri JSON', (flag) => ({ spatialReference: { wkid: 4326 }, features: [{ geometry: { paths: [line] } }], ...flag })],
  ['GeoJSON from ArcGIS Server', (flag) => ({ ...geoJson, ...flag })],
  ['GeoJSON from ArcGIS Online', (flag) => ({ ...geoJson, properties: flag })],
])('warns of a file of %s that the service cut off', async (_, fileWith) => {
  for (const exceededTransferLimit of [false, true]) {
    const bytes = new TextEncoder().encode(JSON.stringify(fileWith({ exceededTransferLimit })));
    await readLines([{ name: 'query.json', bytes }], {}, t.options.notify);
    expect(t.codes()).toEqual(exceededTransferLimit ? ['features-cut-off'] : []);
  }
});
