import Immutable from 'seamless-immutable';
import { LAYER_SPECS } from '../../src/reports/specs';
import { resolveSettings } from '../../src/engine/settings/table';
import { checkReadOptions } from '../../src/formats/read-options';
import { DEFAULT_CONFIG, migrateConfig } from '../../src/panel/config';
import shipped from '../../src/widget/config.json';
import { layerUrl } from '../../src/widget/setting/layer-url';
// Apps in use hold configurations like this one. Never edit it: add a file for each new version.
import version1 from './config-version-1.json';

describe('the widget’s saved configuration', () => {
  it('starts as the panel’s defaults', () => {
    expect(shipped).toEqual(DEFAULT_CONFIG);
  });

  it('still means what version 1 meant', () => {
    const config = migrateConfig(Immutable(version1));
    expect(config.inputs).toEqual(version1.inputs);
    expect(config.targets).toEqual(version1.targets);
    expect(Object.keys(LAYER_SPECS)).toEqual(expect.arrayContaining(Object.keys(config.targets)));
    expect(checkReadOptions(config.trackOptions)).toEqual(version1.trackOptions);
    expect(resolveSettings(config.settings)).toMatchObject(version1.settings);
  });
});

describe('a layer address typed by the author', () => {
  const service = 'https://gis.example.org/rest/services/Streets';

  it.each([
    [` ${service}/FeatureServer/2/ `, 'features', `${service}/FeatureServer/2`],
    [`${service}/MapServer/0/query?where=1%3D1&token=secret`, 'features', `${service}/MapServer/0`],
    [`${service.replace('//', '//name:secret@')}/ImageServer?token=secret`, 'terrain', `${service}/ImageServer`],
    [`${service}/FeatureServer`, 'features', undefined],
    [`${service}/FeatureServer/2`, 'terrain', undefined],
    ['file:///FeatureServer/2', 'features', undefined],
    ['Streets', 'features', undefined],
  ] as const)('%s as %s', (typed, kind, stored) => {
    expect(layerUrl(typed, kind)).toBe(stored);
  });
});
