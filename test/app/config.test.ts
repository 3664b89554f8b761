import { parseAddress } from '../../src/app/address';
import { readAppConfig } from '../../src/app/config';
import shipped from '../../src/app/static/config.json';
import { DEFAULT_CONFIG } from '../../src/panel/config';

const PAGE = 'https://maps.example.org/ommgps/index.html';
const ITEM = '0123456789abcdef0123456789abcdef';

describe('the stand-alone page’s configuration', () => {
  it('needs nothing but a version', () => {
    expect(readAppConfig(shipped, PAGE)).toEqual({ version: 1, layers: [], panel: DEFAULT_CONFIG });
  });

  it('resolves addresses against the page, and drops tokens', () => {
    const layer = { url: '/rest/services/A/FeatureServer/0/?token=secret' };
    const file = { version: 1, layers: [layer], panel: { inputs: { route: layer, terrain: 'ground' } } };
    const config = readAppConfig(file, PAGE);
    const url = 'https://maps.example.org/rest/services/A/FeatureServer/0';
    expect(config.layers).toEqual([{ url }]);
    expect(config.panel.inputs).toEqual({ route: { url }, terrain: 'ground' });
  });

  it('takes what the file leaves open from the page’s address', () => {
    const query = `portal=https://gis.example.org/portal/home/index.html&client=abc&webmap=${ITEM}&theme=dark`;
    expect(readAppConfig({ version: 1, webMapId: 'other' }, `${PAGE}?${query}&layer=/a&layer=/b`)).toMatchObject({
      portalUrl: 'https://gis.example.org/portal',
      clientId: 'abc',
      webMapId: ITEM,
      theme: 'dark',
      layers: [{ url: 'https://maps.example.org/a' }, { url: 'https://maps.example.org/b' }],
    });
  });

  it('lets no link change where users sign in', () => {
    const link = `${PAGE}?portal=https://other.example.org&client=other`;
    const portalUrl = 'https://gis.example.org/portal';
    expect(readAppConfig({ version: 1, portalUrl }, link).portalUrl).toBe(portalUrl);
    expect(readAppConfig({ version: 1, clientId: 'abc' }, link)).toMatchObject({
      portalUrl: undefined,
      clientId: 'abc',
    });
  });

  it.each([
    [{}, /"version" is missing.*reads version 1/],
    [{ version: 2 }, /"version" cannot be 2.*reads version 1/],
    [{ version: 1, clientID: 'abc' }, /no key "clientID".*clientId/],
    [{ version: 1, layers: [{ url: 7 }] }, /"layers.0.url" cannot be 7/],
    [{ version: 1, portalUrl: 'ftp://gis.example.org' }, /not a web address/],
    [{ version: 1, panel: { version: 9 } }, /version 9/],
  ])('refuses %j', (file, message) => {
    expect(() => readAppConfig(file, PAGE)).toThrow(message);
  });
});

describe('what an analyst pastes', () => {
  const portal = 'https://gis.example.org/portal';
  const layerUrl = 'https://gis.example.org/rest/services/Streets/FeatureServer/2';

  it.each([
    [` ${ITEM} `, { itemId: ITEM }],
    [`${portal}/home/item.html?id=${ITEM}#overview`, { itemId: ITEM }],
    [`${portal}/apps/mapviewer/index.html?webmap=${ITEM}`, { itemId: ITEM }],
    [`${portal}/apps/mapviewer/index.html?url=${layerUrl}`, { layerUrl }],
    [`${layerUrl}/query?where=1%3D1&token=secret`, { layerUrl }],
    [`${portal}/home/`, undefined],
    ['Streets', undefined],
  ])('%s', (pasted, address) => {
    expect(parseAddress(pasted)).toEqual(address);
  });
});
