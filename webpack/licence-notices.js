const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  if (texts.length === 0)
    texts.push(`The package has no licence file. Author: ${author?.name ?? author ?? 'not stated'}.`);
  return [`${name} ${version} (${license?.type ?? license ?? 'see below'})`, ...texts].join('\n\n');
}

/** Writes the licence of every package that has code in the bundle, as most of those licences ask. */
class LicenceNoticesPlugin {
  constructor(fileName = 'THIRD-PARTY-NOTICES.txt') {
    this.fileName = fileName;
  }

  apply(compiler) {
    const { Compilation, sources } = compiler.webpack;
    compiler.hooks.thisCompilation.tap('LicenceNotices', (compilation) => {
      const stage = Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL;
      compilation.hooks.processAssets.tap({ name: 'LicenceNotices', stage }, () => {
        const folders = [...compilation.chunks]
          .flatMap((chunk) => compilation.chunkGraph.getChunkModules(chunk))
          .flatMap((module) => module.modules ?? module)
          .flatMap((module) => PACKAGE_FOLDER.exec(module.resource ?? '') ?? []);
        const notices = [...new Set([...new Set(folders)].map(noticeOf))].sort();
        if (notices.length === 0) return;
        const text = ['This build of OMMGPS contains the following packages.', ...notices];
        compilation.emitAsset(this.fileName, new sources.RawSource(`${text.join(`\n\n${'-'.repeat(80)}\n`)}\n`));
      });
    });
  }
}

module.exports = { LicenceNoticesPlugin };
