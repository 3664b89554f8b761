const { join } = require('node:path');
const alias = require('./aliases');
const { LicenceNoticesPlugin } = require('./licence-notices');

const ROOT = join(__dirname, '..');

/** What every bundle has in common. `name` starts with the name of its target in scripts/build.mjs. */
function baseConfig(name) {
  return {
    name,
    mode: 'production',
    context: ROOT,
    resolve: { extensions: ['.ts', '.tsx', '...'], alias },
    module: { rules: [{ test: /\.tsx?$/, loader: 'swc-loader' }] },
    performance: false,
    cache: {
      type: 'filesystem',
      cacheDirectory: join(ROOT, '.cache/webpack'),
      buildDependencies: { config: [`${__dirname}/`, join(ROOT, '.swcrc')] },
    },
    plugins: [new LicenceNoticesPlugin()],
  };
}

module.exports = { ROOT, baseConfig };
