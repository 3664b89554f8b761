const { join } = require('node:path');
const CopyPlugin = require('copy-webpack-plugin');
const TerserPlugin = require('terser-webpack-plugin');
const { DefinePlugin } = require('webpack');
const { MapsSdkPlugin, sdkModuleId } = require('./maps-sdk');
const { ROOT, baseConfig } = require('./shared');
const { WidgetFilesPlugin, translatedLocales } = require('./widget-files');

const WIDGET = join(ROOT, 'dist/widgets/ommgps');
const APP = join(ROOT, 'dist/app');

// A chunk's name changes with its content, so that a browser never mixes two versions after an upgrade.
const CHUNK = '[id].[contenthash:8].js';

function browserConfig(name, { cacheName = name, plugins = [], ...own }) {
  const base = baseConfig(name);
  return {
    ...base,
    target: ['web', 'es2022'],
    module: { ...base.module, rules: [...base.module.rules, { test: /\.css$/, use: ['style-loader', 'css-loader'] }] },
    optimization: {
      minimizer: [new TerserPlugin({ minify: TerserPlugin.swcMinify, parallel: false, extractComments: false })],
    },
    cache: {
      type: 'filesystem',
      name: cacheName,
      cacheDirectory: join(ROOT, '.cache/webpack'),
      buildDependencies: { config: [__filename, join(ROOT, '.swcrc')] },
    },
    plugins: [...base.plugins, ...plugins],
    ...own,
  };
}

/** A classic script, since a worker can run neither SystemJS nor, from another origin, a module. */
function workerConfig(name, folder) {
  return browserConfig(name, {
    cacheName: 'worker',
    target: ['webworker', 'es2022'],
    entry: { worker: './src/panel/worker.ts' },
    output: { path: folder, chunkFilename: CHUNK },
  });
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
  entry: {
    'runtime/widget': './src/widget/runtime/widget.tsx',
    'setting/setting': './src/widget/setting/setting.tsx',
  },
  output: {
    path: WIDGET,
    filename: 'dist/[name].js',
    chunkFilename: `dist/chunks/${CHUNK}`,
    library: { type: 'system' },
    // Set at run time, from the folder that Experience Builder names.
    publicPath: '',
  },
  externalsType: 'system',
  externals: [jimuExternals],
  plugins: [new WidgetFilesPlugin()],
});

const app = browserConfig('app', {
  entry: { app: './src/app/main.tsx' },
  output: { path: APP, chunkFilename: `chunks/${CHUNK}` },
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

module.exports = [
  widget,
  workerConfig('widget-worker', join(WIDGET, 'dist/worker')),
  app,
  workerConfig('app-worker', join(APP, 'worker')),
];
