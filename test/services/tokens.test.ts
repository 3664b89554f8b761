import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { withoutToken } from '../../src/services/address';
import { Connection } from '../../src/services/connection';
import { createFetchRequest } from '../../src/services/fetch-request';

const TOKEN = 'se/cret+1';
const ENCODED = encodeURIComponent(TOKEN);
const LAYER = '/org1/arcgis/rest/services/Roads/FeatureServer/0';
const servers = [];
afterEach(() => {
  jest.restoreAllMocks();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** A server that records, as one text, everything that each request carried. */
async function listen(answer = (_, response) => response.end('{}')) {
  const seen = [];
  const server = createServer(async (request, response) => {
    seen.push(decodeURIComponent(`${request.method} ${request.url} ${request.rawHeaders} ${await text(request)}`));
    answer(request, response, seen.at(-1));
  }).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    seen,
    sawToken: () => seen.map((all) => all.includes(TOKEN)),
  };
}
const call = (url, method = 'get') => ({ url, method, params: { where: 'a=1' }, response: 'json' });
const redirectTo = (location) => (_, response) => response.writeHead(302, { location }).end();

it('sends a token to its own site alone, and never in a URL', async () => {
  const [own, other] = [await listen(), await listen()];
  const request = createFetchRequest({ token: TOKEN, tokenUrls: [own.url + LAYER] });
  await request(call(own.url + LAYER));
  await request(call(`${own.url}/org1/arcgis/rest/admin/services/Trips/FeatureServer`, 'post'));
  await request(call(own.url + LAYER.replace('org1', 'org12')));
  await request(call(`${own.url}/org1/arcgis/rest/../../../org2/arcgis/rest/services`));
  await request(call(other.url + LAYER, 'post'));
  expect([own.sawToken(), other.sawToken()]).toEqual([[true, true, false, false], [false]]);
  expect(own.seen[0].split(' ')[1]).toBe(`${LAYER}?where=a=1`);
});

it.each(['get', 'post'])('drops the token from a %s that is redirected elsewhere', async (method) => {
  const other = await listen();
  const own = await listen(redirectTo(`${other.url}${LAYER}?where=a%3D1&token=${ENCODED}`));
  await createFetchRequest({ token: TOKEN, tokenUrls: [own.url + LAYER] })(call(own.url + LAYER, method));
  await new Connection(`${own.url}${LAYER}?token=${ENCODED}`, { request: createFetchRequest() }).json('', {}, method);
  expect([own.sawToken(), other.sawToken()]).toEqual([
    [true, true],
    [false, false],
  ]);
});

it('keeps token and form through a redirect within the site, and ends a loop', async () => {
  const own = await listen((request, response) =>
    request.url.endsWith('/0') ? redirectTo('1')(request, response) : response.end('{}'),
  );
  const request = createFetchRequest({ token: TOKEN, tokenUrls: [own.url + LAYER] });
  expect(await request(call(own.url + LAYER, 'post'))).toEqual({ status: 200, body: {} });
  expect(own.seen[1]).toMatch(/^POST .*\/1 .* where=a=1&token=se\/cret\+1$/);

  const loop = await listen(redirectTo(LAYER));
  await expect(new Connection(loop.url + LAYER, { request }).json('')).rejects.toThrow('Too many redirects');
});

it('puts the token in the URL only when the header does not get through', async () => {
  const own = await listen((request, response) =>
    response.end(request.url.includes('token=') ? '{}' : '{"error":{"code":499}}'),
  );
  const request = createFetchRequest({ token: TOKEN, tokenUrls: [own.url + LAYER] });
  expect(await request(call(own.url + LAYER))).toEqual({ status: 200, body: {} });
});

it('extends a portal’s token to the site where that portal creates a service', async () => {
  const hosting = await listen();
  const created = (_, response) => response.end(JSON.stringify({ serviceurl: hosting.url + LAYER }));
  const [portal, stranger] = [await listen(created), await listen(created)];
  const request = createFetchRequest({ token: TOKEN, tokenUrls: [`${portal.url}/portal/home/`] });
  for (const { url } of [stranger, portal]) {
    await request(call(`${url}/portal/sharing/rest/content/users/me/createService`, 'post'));
    await request(call(hosting.url + LAYER));
  }
  expect(hosting.sawToken()).toEqual([false, true]);
});

it('sends no token over plain HTTP beyond this machine', async () => {
  const mock = jest.spyOn(globalThis, 'fetch').mockImplementation(async () => new Response('{}'));
  const request = createFetchRequest({ token: TOKEN, tokenUrls: [`http://gis.example${LAYER}`] });
  for (const scheme of ['http', 'https']) await request(call(`${scheme}://gis.example${LAYER}`));
  expect(mock.mock.calls.map(([, init]) => JSON.stringify(init).includes(TOKEN))).toEqual([false, true]);
});

it('keeps a token out of errors, even when the server repeats it', async () => {
  const echo = await listen((_, response, all) =>
    response.end(JSON.stringify({ error: { code: 498, message: `Bad ${TOKEN}`, details: [all] } })),
  );
  const url = echo.url + LAYER;
  const connections = [
    new Connection(url, { request: createFetchRequest({ token: TOKEN, tokenUrls: [url] }) }),
    new Connection(`${url}?f=json&Token=${ENCODED}`, { request: createFetchRequest() }),
  ];
  for (const connection of connections) {
    const error = await connection.json('').catch((caught) => caught);
    expect(error.message).toContain('Bad ***');
    expect(inspect([error, connection], { depth: 9 })).not.toContain('cret');
  }
  expect(echo.sawToken()).toEqual([true, true]);
});

it.each([
  'https://gis.example/a?token=secret',
  'https://gis.example/a&token=secret',
  'https://gis.example/a#access_token=secret',
  'https://me:secret@gis.example/a',
])('shows %s without its secret', (url) => {
  expect(withoutToken(url)).toBe('https://gis.example/a');
  const broken = url.replace('gis.example', 'gis example');
  expect(() => new Connection(broken, {})).toThrow(/^https:\/\/gis example\/a: This is not the address/);
});

it('reports silence as a timeout, and a dropped connection as a network failure', async () => {
  const [silent, dropping] = [await listen(() => undefined), await listen((request) => request.socket.destroy())];
  expect(await createFetchRequest({ timeoutMs: 20 })(call(silent.url))).toMatchObject({
    status: 0,
    failure: 'timeout',
  });
  expect(await createFetchRequest()(call(dropping.url))).toMatchObject({ status: 0, failure: 'network' });
});
