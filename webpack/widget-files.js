// The files of Experience Builder's compiled form that are not bundles.
const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { ROOT } = require('./shared');

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Experience Builder loads a locale as a SystemJS module. See widget/translate.ts for the prefix. */
function translationModule(messages) {
  const entries = Object.entries(messages).map(([key, text]) => [key.startsWith('_') ? key : `ommgps.${key}`, text]);
  const json = JSON.stringify(Object.fromEntries(entries));
  return `System.register([], function (e) { return { execute: function () { e(${json}); } }; });\n`;
}

/** The text of each file by its path in the widget. `translationsFolder` holds one flat <locale>.json a language. */
function widgetFiles(translationsFolder = join(ROOT, 'assets/translations')) {
  const locales = (existsSync(translationsFolder) ? readdirSync(translationsFolder) : [])
    .filter((name) => name.endsWith('.json') && name !== 'en.json')
    .map((name) => ({ id: basename(name, '.json').toLowerCase(), messages: readJson(join(translationsFolder, name)) }));
  const { version, license } = readJson(join(ROOT, 'package.json'));
  const manifest = {
    ...readJson(join(ROOT, 'widget-manifest.json')),
    version,
    license,
    translatedLocales: ['en', ...locales.map(({ id }) => id)],
  };
  const files = {
    'manifest.json': `${JSON.stringify(manifest, null, 2)}\n`,
    'config.json': readFileSync(join(ROOT, 'src/widget/config.json'), 'utf8'),
    'icon.svg': readFileSync(join(ROOT, 'assets/icon.svg'), 'utf8'),
    LICENSE: readFileSync(join(ROOT, 'LICENSE'), 'utf8'),
  };
  for (const { id, messages } of locales) {
    for (const part of ['runtime', 'setting'])
      files[`dist/${part}/translations/${id}.js`] = translationModule(messages);
  }
  return files;
}

class WidgetFilesPlugin {
  apply(compiler) {
    const { Compilation, sources } = compiler.webpack;
    compiler.hooks.thisCompilation.tap('WidgetFiles', (compilation) => {
      const stage = Compilation.PROCESS_ASSETS_STAGE_SUMMARIZE;
      compilation.hooks.processAssets.tap({ name: 'WidgetFiles', stage }, () => {
        for (const [path, text] of Object.entries(widgetFiles())) {
          compilation.emitAsset(path, new sources.RawSource(text), { minimized: true });
        }
      });
    });
  }
}

module.exports = { WidgetFilesPlugin, widgetFiles };
