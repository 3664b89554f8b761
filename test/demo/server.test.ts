import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { LAYER_SPECS } from '../../src/reports/specs';
import { lonLatGrid } from '../../src/engine/terrain/terrain';
import { addTarget, useStandIn } from '../services/stand-in';

const features = Array.from({ length: 12 }, (_, n) => ({
  parts: [Float64Array.of(13.4, 52.5, 13.41, 52.5 + n / 1000)],
  properties: { n },
}));
const grid = lonLatGrid(
  { westDeg: 13.4, southDeg: 52.5, eastDeg: 13.5, northDeg: 52.6 },
  2,
  2,
  Float32Array.of(1, 2, 3, 4),
);
const t = useStandIn({ maxRecordCount: 5, layers: { roads: { name: 'roads', features } }, terrain: { grids: [grid] } });

const send = (url, params = {}, init = {}) =>
  fetch(url, { method: 'POST', body: new URLSearchParams(params), ...init });
const post = async (url, params?) => (await send(url, params)).json();

it('is accepted by the real Maps SDK', async () => {
  const { resultsUrl, tilesUrl } = t.server;
  const layerCount = Object.keys(LAYER_SPECS).length;
  const urls = JSON.stringify({ roadsUrl: t.server.layerUrl('roads'), resultsUrl, layerCount, tilesUrl });
  const { stdout } = await promisify(execFile)(process.execPath, [join(__dirname, 'maps-sdk-client.mjs'), urls]);
  expect(JSON.parse(stdout.trim().split('\n').at(-1))).toEqual({
    page: [5, true, 1_491_681],
    count: 12,
    editable: Array(layerCount).fill(true),
    timeField: 'time_utc',
    errors: [null, 1016],
    saved: 1,
    tileLevels: 17,
  });
});

it('holds a page to maxRecordCount, but not a list of ids', async () => {
  const url = `${t.server.layerUrl('roads')}/query`;
  expect((await post(url, { resultRecordCount: '1000' })).features).toHaveLength(5);
  expect((await post(url, { returnIdsOnly: 'true' })).objectIds).toHaveLength(12);
  expect(await post(url, { where: '1=1 AND N < 2', returnCountOnly: 'true' })).toEqual({ count: 2 });
});

it('reports errors with HTTP 200', async () => {
  const response = await send(`${t.server.layerUrl('roads')}/query`, { where: 'n >' });
  expect([response.status, (await response.json()).error.code]).toEqual([200, 400]);
  expect((await (await fetch(`${t.server.targetUrl('positions')}/applyEdits`)).json()).error.code).toBe(405);
  expect((await post(t.server.resultsUrl, { token: 'unknown' })).error.code).toBe(498);
});

it('refuses features with the codes of ArcGIS, and rolls back unless told not to', async () => {
  const url = addTarget(t.server, { hasZ: true, hasM: true, fields: { trip_id: { nullable: false } } });
  const good = { attributes: { trip_id: 'a' }, geometry: { x: 1, y: 2, z: 3, m: 4 } };
  const adds = JSON.stringify([
    good,
    { ...good, attributes: {} },
    { ...good, geometry: { x: 1, y: 2, z: 3 } },
    { ...good, attributes: { trip_id: '<script>' } },
    { ...good, geometry: { x: 1, y: 2, m: 4 } },
    { ...good, geometry: { paths: [] } },
    { ...good, attributes: { trip_id: 'a', satellites: 1.5 } },
    { ...good, attributes: { trip_id: 'a', objectid: 1 } },
  ]);
  const codes = async (params) =>
    (await post(`${url}/applyEdits`, { adds, ...params })).addResults.map((result) => result.error?.code);
  expect(await codes({})).toEqual([1003, 1001, 1002, 1006, 1014, 1015, 1016, 1023]);
  expect(t.server.features(url)).toHaveLength(0);
  await codes({ rollbackOnFailure: 'false' });
  expect(t.server.features(url)).toHaveLength(1);
});

it('sends a picture unless asked for a TIFF, and labels the error of an oversized image as one', async () => {
  const image = (params) =>
    send(`${t.server.imageUrl}/exportImage`, { bbox: '13.4,52.5,13.5,52.6', size: '4,4', f: 'image', ...params });
  expect(await (await image({})).text()).toContain('PNG');
  const oversized = await image({ format: 'tiff', size: '4,4101' });
  expect([oversized.status, oversized.headers.get('content-type')]).toEqual([200, 'image/tiff']);
  expect((await oversized.json()).error.code).toBe(400);
});

it('signs in by OAuth only with the right verifier, and only back to this machine', async () => {
  const rest = `${t.server.portalUrl}/sharing/rest`;
  const client = { client_id: 'app', redirect_uri: `${t.server.url}/back` };
  const challenge = {
    code_challenge: createHash('sha256').update('right').digest('base64url'),
    code_challenge_method: 'S256',
  };
  const signIn = async (verifier) => {
    const answer = await send(
      `${t.server.portalUrl}/sharing/oauth2/authorize`,
      { ...client, ...challenge, response_type: 'code' },
      { redirect: 'manual' },
    );
    const code = new URL(answer.headers.get('location')).searchParams.get('code');
    return post(`${rest}/oauth2/token`, { ...client, grant_type: 'authorization_code', code, code_verifier: verifier });
  };
  expect((await signIn('wrong')).error.code).toBe(400);
  expect((await post(`${rest}/portals/self`, { token: (await signIn('right')).access_token })).user.username).toBe(
    'analyst',
  );
  const elsewhere = await send(
    `${rest}/oauth2/authorize`,
    { ...client, redirect_uri: 'https://site.example/' },
    { redirect: 'manual' },
  );
  expect((await elsewhere.json()).error.message).toBe('Invalid redirect_uri');
});

it('answers pages on this machine, and no others', async () => {
  const from = (origin) => fetch(t.server.resultsUrl, { headers: { origin } });
  expect((await from('http://localhost:3001')).headers.get('access-control-allow-origin')).toBe(
    'http://localhost:3001',
  );
  expect((await from('https://site.example')).status).toBe(403);
});
