const { join } = require('node:path');
const { LicenceNoticesPlugin } = require('./licence-notices');

const ROOT = join(__dirname, '..');

/** What every bundle has in common. `name` starts with the name of its target in scripts/build.mjs. */
function baseConfig(name) {
  return {
    name,
    mode: 'production',
    context: ROOT,
    resolve: { extensions: ['.ts', '.tsx', '...'] },
    module: { rules: [{ test: /\.tsx?$/, loader: 'swc-loader' }] },
    performance: false,
    plugins: [new LicenceNoticesPlugin()],
  };
}

module.exports = { ROOT, baseConfig };
