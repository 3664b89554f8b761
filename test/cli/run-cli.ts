import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import Papa from 'papaparse';

export const ROOT = resolve(__dirname, '../..');
export const CLI = join(ROOT, 'dist/cli/index.js');
export const BUILD_TIMEOUT_MS = 900_000;

/** Does nothing when the targets are up to date, as they are under `npm test`. */
export function build(...targets) {
  execFileSync(process.execPath, [join(ROOT, 'scripts/build.mjs'), ...targets], { stdio: 'pipe' });
}

/** Never rejects: tests look at the status. Not synchronous, since servers under test share this process. */
export function run(file, args, options = {}): Promise<{ status: number; stdout: string; stderr: string }> {
  return new Promise((done) => {
    execFile(file, args, { maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      done({ status: error ? Number(error.code ?? -1) : 0, stdout: String(stdout), stderr: String(stderr) }),
    );
  });
}

/** A scratch folder for a test file, in which the built command line runs. */
export function useWorkspace() {
  let folder;
  beforeAll(() => {
    build('cli');
    folder = mkdtempSync(join(tmpdir(), 'ommgps-test-'));
  }, BUILD_TIMEOUT_MS);
  afterAll(() => folder && rmSync(folder, { recursive: true, force: true }));

  const path = (name = '.') => join(folder, name);
  const read = (name) => readFileSync(path(name), 'utf8');
  /** Arguments are a line split at spaces, and then any that must not be split. */
  const ommgps = (line, more = [], env = {}) =>
    run(process.execPath, [CLI, ...line.split(' '), ...more], {
      cwd: folder,
      env: { ...process.env, OMMGPS_TOKEN: '', OMMGPS_TOKEN_URL: '', ...env },
    });
  return {
    path,
    read,
    ommgps,
    list: (name = '.') => readdirSync(path(name)).sort(),
    rows: (name) => Papa.parse<Record<string, string>>(read(name), { header: true, skipEmptyLines: true }).data,
    write(name, content) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    },
    async succeed(line, more = [], env = {}) {
      const outcome = await ommgps(line, more, env);
      if (outcome.status !== 0) throw new Error(`ommgps ${line} failed:\n${outcome.stderr}`);
      return outcome;
    },
  };
}

export const SHORT_SCENARIO = JSON.stringify({ version: 1, town: { routeLengthM: 1500, beacons: 4 } });
