import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { version } from '../../package.json';
import { widgetFiles } from '../../webpack/widget-files';
import { build, DIST } from './host/built';
import { isLocal } from './host/watched-page';

const WIDGET = join(DIST, 'widgets/ommgps');
const read = (path: string) => readFileSync(join(WIDGET, path), 'utf8');
const allFiles = () =>
  (readdirSync(WIDGET, { recursive: true }) as string[]).filter((path) => statSync(join(WIDGET, path)).isFile());

/** Each is in the Maps SDK from 4.31 to 5.1. One that a host lacks would stop the whole widget from loading. */
const SDK_MODULES = [
  'Graphic',
  'config',
  'core/reactiveUtils',
  'geometry/Extent',
  'geometry/Multipoint',
  'geometry/Point',
  'geometry/Polyline',
  'geometry/SpatialReference',
  'identity/IdentityManager',
  'layers/FeatureLayer',
  'layers/GraphicsLayer',
  'request',
].map((id) => `esri/${id}`);
const RUNTIME_MODULES = [
  'jimu-core',
  'jimu-core/react',
  'jimu-core/react-dom',
  'jimu-arcgis',
  'calcite-components',
  ...SDK_MODULES,
];

/** The arguments of each `System.register` call that the script makes. */
function registrations(script: string) {
  const calls = [];
  runInNewContext(script, { System: { register: (...args) => calls.push(args) } });
  return calls;
}

describe('the compiled widget', () => {
  beforeAll(() => build('widget'), 900_000);

  it('has the files and the manifest that Experience Builder needs', () => {
    const manifest = JSON.parse(read('manifest.json'));
    expect(manifest).toMatchObject({ name: basename(WIDGET), type: 'widget', version, exbVersion: '1.16.0' });
    expect(manifest.translatedLocales[0]).toBe('en');
    expect(allFiles()).toEqual(expect.arrayContaining(['config.json', 'icon.svg', join('dist/worker.js')]));
    // With a src folder, the Developer Edition would try to compile it.
    expect(readdirSync(WIDGET)).not.toContain('src');
  });

  it.each([
    ['runtime/widget', RUNTIME_MODULES],
    ['setting/setting', [...RUNTIME_MODULES, 'jimu-ui/advanced/setting-components']],
  ])('%s is one anonymous module that imports only what every version supplies', (entry, supplied) => {
    const calls = registrations(read(`dist/${entry}.js`));
    expect(calls).toHaveLength(1);
    const [imports] = calls[0];
    expect(imports).toContain('jimu-core/react');
    expect(imports.filter((name) => !supplied.includes(name))).toEqual([]);
  });

  it('keeps widget.js within 250 kB gzipped', () => {
    expect(gzipSync(read('dist/runtime/widget.js')).length).toBeLessThanOrEqual(250_000);
  });

  it('holds no WebAssembly', () => {
    // AGFzbQ is the start of every WebAssembly file, in base 64.
    const found = allFiles().filter(
      (path) => path.endsWith('.wasm') || (path.endsWith('.js') && /WebAssembly\.|AGFzbQ/.test(read(path))),
    );
    expect(found).toEqual([]);
  });

  it('bundles geotiff and proj4, but no React, Maps SDK or Calcite', () => {
    const notices = read('dist/THIRD-PARTY-NOTICES.txt');
    const packages = [...notices.matchAll(/^-{80}\n(\S+) /gm)].map((match) => match[1]);
    expect(packages).toEqual(expect.arrayContaining(['geotiff', 'proj4']));
    expect(packages.filter((name) => /^(react|@arcgis\/|@esri\/calcite)/.test(name))).toEqual([]);
  });

  it('turns each translation into a module, and lists it', () => {
    const folder = mkdtempSync(join(tmpdir(), 'ommgps-translations-'));
    writeFileSync(join(folder, 'pt-BR.json'), JSON.stringify({ _widgetLabel: 'Trajetos', save: 'Salvar' }));
    const files = widgetFiles(folder);
    rmSync(folder, { recursive: true });

    expect(JSON.parse(files['manifest.json']).translatedLocales).toEqual(['en', 'pt-br']);
    const exported = jest.fn();
    registrations(files['dist/runtime/translations/pt-br.js'])[0][1](exported).execute();
    expect(exported).toHaveBeenCalledWith({ _widgetLabel: 'Trajetos', 'ommgps.save': 'Salvar' });
  });
});

it('the browser tests count only loopback as local', () => {
  expect(['http://127.0.0.1:8080/a', 'blob:http://127.0.0.1/1', 'data:,'].every(isLocal)).toBe(true);
  expect(['https://example.org/', 'http://127.0.0.1.example.org/'].some(isLocal)).toBe(false);
});
