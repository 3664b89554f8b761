// The files of Experience Builder's compiled form that are not bundles.
const { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { ROOT } = require('./shared');

const TRANSLATIONS = join(ROOT, 'assets/translations');

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Experience Builder loads a locale as a SystemJS module. See widget/translate.ts for the prefix. */
function translationModule(messages) {
  const entries = Object.entries(messages).map(([key, text]) => [key.startsWith('_') ? key : `ommgps.${key}`, text]);
  const json = JSON.stringify(Object.fromEntries(entries));
  return `System.register([], function (e) { return { execute: function () { e(${json}); } }; });\n`;
}

/** The folder holds one flat <locale>.json a language. English is in the code. */
function translatedLocales(folder = TRANSLATIONS) {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names.filter((name) => name.endsWith('.json') && name !== 'en.json').map((name) => basename(name, '.json'));
}

/** The text of each file, by its path in the widget. */
function widgetFiles(translationsFolder = TRANSLATIONS) {
  const locales = translatedLocales(translationsFolder).map((locale) => ({
    id: locale.toLowerCase(),
    messages: readJson(join(translationsFolder, `${locale}.json`)),
  }));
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

/** The bundles go to the widget's dist/, and these to the folder above it. */
class WidgetFilesPlugin {
  apply(compiler) {
    compiler.hooks.afterEmit.tap('WidgetFiles', () => {
      for (const [name, text] of Object.entries(widgetFiles())) {
        const path = join(compiler.outputPath, '..', name);
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, text);
      }
    });
  }
}

module.exports = { WidgetFilesPlugin, translatedLocales, widgetFiles };
