import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gpsToUtcMs, SECONDS_PER_WEEK } from '../src/engine/geodesy/time';

const hasRtklib = !spawnSync('rnx2rtkp', ['-?']).error;

/** `describe` for tests against RTKLIB. Without it the body is not run, and the skip is announced. */
export function describeWithRtklib(name, body) {
  if (hasRtklib) return describe(name, body);
  process.stderr.write(`SKIPPED "${name}": RTKLIB's rnx2rtkp is not installed\n`);
  return describe(name, () => it.skip('needs RTKLIB', () => undefined));
}

const SINGLE_POINT = {
  'pos1-posmode': 'single',
  'pos1-elmask': 15,
  'pos1-ionoopt': 'brdc',
  'pos1-tropopt': 'saas',
  'pos1-navsys': 1,
  'out-timeform': 'tow',
};
/** Equal weights, and no fix refused: what the paper calls raw GPS. */
export const UNCHECKED = { 'pos2-rejgdop': 1000, 'stats-errphase': 3, 'stats-errphaseel': 0 };
/** Bits of pos1-navsys. */
export const NAVSYS = { G: 1, R: 4, E: 8, J: 16, C: 32 };

export function parseSolution(text) {
  const rows = text.split('\n').filter((line) => /^\d/.test(line));
  return rows.map((line) => {
    const [week, seconds, latDeg, lonDeg, heightM, , satellites] = line.trim().split(/\s+/).map(Number);
    return { timeMs: gpsToUtcMs(week * SECONDS_PER_WEEK + seconds), lonDeg, latDeg, heightM, satellites };
  });
}

/** Runs rnx2rtkp on plain RINEX. With `trace`, its log holds every satellite's position and clock. */
export function runRtklib(observations, navigation, options = {}, trace = false) {
  const folder = mkdtempSync(join(tmpdir(), 'ommgps-rtklib-'));
  try {
    const settings = Object.entries({ ...SINGLE_POINT, ...options }).map(([name, value]) => `${name}=${value}\n`);
    writeFileSync(join(folder, 'options.conf'), settings.join(''));
    const inputs = [observations, ...navigation].map(({ bytes }, i) => {
      writeFileSync(join(folder, `${i}.rnx`), bytes);
      return `${i}.rnx`;
    });
    const flags = ['-k', 'options.conf', '-o', 'out.pos', ...(trace ? ['-x', '4'] : [])];
    spawnSync('rnx2rtkp', [...flags, ...inputs], { cwd: folder, stdio: 'ignore' });
    const read = (name) => readFileSync(join(folder, name), 'utf8');
    return { fixes: parseSolution(read('out.pos')), trace: trace ? read('out.pos.trace') : '' };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
