const { join } = require('node:path');
const CopyPlugin = require('copy-webpack-plugin');
const TerserPlugin = require('terser-webpack-plugin');
const { DefinePlugin } = require('webpack');
const { MapsSdkPlugin, sdkModuleId } = require('./maps-sdk');
const { ROOT, baseConfig } = require('./shared');
const { WidgetFilesPlugin, translatedLocales } = require('./widget-files');

/**
 * A classic script, since a worker can run neither SystemJS nor, from another origin, a module. It shares its chunks
 * with the page, which does the work itself where workers are forbidden.
 */
const WORKER = { import: './src/panel/worker.ts', chunkLoading: 'import-scripts' };

function browserConfig(name, { folder, entry, plugins, ...own }) {
  const base = baseConfig(name);
  return {
    ...base,
    target: ['web', 'es2022'],
    entry: { ...entry, worker: WORKER },
    output: {
      path: join(ROOT, folder),
      // Named by content, so that a browser never mixes two versions after an upgrade.
      chunkFilename: 'chunks/[id].[contenthash:8].js',
      // Relative to the page. The widget and the worker set it at run time.
      publicPath: '',
    },
    module: { ...base.module, rules: [...base.module.rules, { test: /\.css$/, use: ['style-loader', 'css-loader'] }] },
    optimization: {
      minimizer: [new TerserPlugin({ minify: TerserPlugin.swcMinify, parallel: false, extractComments: false })],
    },
    cache: {
      type: 'filesystem',
      cacheDirectory: join(ROOT, '.cache/webpack'),
      buildDependencies: { config: [__filename, join(ROOT, '.swcrc')] },
    },
    plugins: [...base.plugins, ...plugins],
    ...own,
  };
}

/** What Experience Builder supplies, under the names that every version from 1.16 knows. */
function jimuExternals({ request }, done) {
  if (sdkModuleId(request)) return done(null, `esri/${sdkModuleId(request)}`);
  if (request === 'react' || request === 'react-dom') return done(null, `jimu-core/${request}`);
  if (request.startsWith('jimu-') || request === 'calcite-components') return done(null, request);
  if (request.startsWith('@esri/calcite')) return done(new Error(`"${request}" would bundle a second Calcite.`));
  return done();
}

function sdkExternals({ request }, done) {
  return sdkModuleId(request) ? done(null, ['arcgisModules', sdkModuleId(request)]) : done();
}

const widget = browserConfig('widget', {
  folder: 'dist/widgets/ommgps/dist',
  entry: {
    'runtime/widget': { import: './src/widget/runtime/widget.tsx', library: { type: 'system' } },
    'setting/setting': { import: './src/widget/setting/setting.tsx', library: { type: 'system' } },
  },
  externalsType: 'system',
  externals: [jimuExternals],
  plugins: [new WidgetFilesPlugin()],
});

const app = browserConfig('app', {
  entry: { app: './src/app/main.tsx' },
  folder: 'dist/app',
  externalsType: 'var',
  externals: [sdkExternals],
  plugins: [
    new DefinePlugin({ TRANSLATED_LOCALES: JSON.stringify(translatedLocales()) }),
    new CopyPlugin({
      patterns: [
        'src/app/static',
        'assets/icon.svg',
        { from: 'assets/translations', to: 'translations', noErrorOnMissing: true },
      ],
    }),
    new MapsSdkPlugin(),
  ],
});

module.exports = [widget, app];
