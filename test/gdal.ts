import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const hasGdal = spawnSync('ogrinfo', ['--version']).status === 0;

/** `describe` for tests against GDAL's programs. Without them the body is not run, and the skip is announced. */
export function describeWithGdal(name, body) {
  if (hasGdal) return describe(name, body);
  process.stderr.write(`SKIPPED "${name}": GDAL's programs (Debian's gdal-bin) are not installed\n`);
  return describe(name, () => it.skip('needs GDAL', () => undefined));
}

/** A scratch folder to run GDAL's programs in, removed after the enclosing `describe`. */
export function gdalFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ommgps-gdal-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const env = { ...process.env, PROJ_NETWORK: 'OFF', GDAL_PAM_ENABLED: 'NO' };
  return {
    run(command: string | string[], input = '') {
      const [program, ...args] = Array.isArray(command) ? command : command.split(' ').filter(Boolean);
      return execFileSync(program, args, { cwd: folder, env, input, encoding: 'utf8', stdio: 'pipe' });
    },
    write: (name, content) => writeFileSync(join(folder, name), content),
    /** The files in a folder within it, named by their paths. */
    filesIn: (inner) =>
      readdirSync(join(folder, inner)).map((name) => ({
        name: `${inner}/${name}`,
        bytes: new Uint8Array(readFileSync(join(folder, inner, name))),
      })),
    /** The files whose names start with `prefix`. */
    files: (prefix) =>
      readdirSync(folder)
        .filter((name) => name.startsWith(prefix))
        .map((name) => ({ name, bytes: new Uint8Array(readFileSync(join(folder, name))) })),
  };
}
