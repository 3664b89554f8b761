// Runs the ```sh and ```js blocks of the README and of docs/, each page in a folder of its own that starts with a short
// simulated trip in sample/. A block marked `no-run` only has its flags checked. A ```text block straight after one
// holds lines that it must print, apart from their figures.
import { chmodSync, cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter } from 'node:path';
import { createProgram } from '../../src/cli/program';
import { build, BUILD_TIMEOUT_MS, CLI, ROOT, run, SHORT_SCENARIO, useWorkspace } from '../cli/run-cli';
import { DATA_DIR, hasData } from '../shared-data';
import { PAGES, textOf } from './pages';

/** Set-up, tests and benchmarks, which have their own place in CI. */
const NOT_RUN = /^(npm|git|cd \S*ommgps|npx (tsx|jest)|\.ci\/run)( .*)?$/gm;

const asScript = (code) => code.replace(/\bnpx ommgps\b|node dist\/cli\/index\.js/g, 'ommgps').replace(NOT_RUN, '');

const withoutFigures = (text) => text.replace(/\d[\d,.]*/g, '#').replace(/ +/g, ' ');

function blocksOf(page) {
  return [...textOf(page).matchAll(/^( *)```(sh|js)( no-run)?\n([^]*?)^\1```(?:\n\n```text\n([^]*?)\n```)?/gm)].map(
    ([, indent, language, noRun, code, printed]) => ({
      language,
      printed: printed?.split('\n') ?? [],
      runs: !noRun && (hasData || !code.includes('OMMGPS_DATA')),
      code: code.replace(new RegExp(`^${indent}`, 'gm'), '').replaceAll('\\\n', ' '),
    }),
  );
}

const pages = PAGES.filter((page) => blocksOf(page).length > 0);
const work = useWorkspace();

beforeAll(async () => {
  if (!hasData) process.stderr.write(`SKIPPED the docs' examples on real data: none at ${DATA_DIR}\n`);
  build('engine', 'widget');
  work.write('short.json', SHORT_SCENARIO);
  await work.succeed('simulate short.json --seed 1 --out sample');
  work.write('bin/ommgps', `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`);
  chmodSync(work.path('bin/ommgps'), 0o755);
  mkdirSync(work.path('node_modules'));
  symlinkSync(ROOT, work.path('node_modules/ommgps'));
}, BUILD_TIMEOUT_MS);

describe.each(pages)('%s', (page) => {
  const blocks = blocksOf(page);

  it('uses only commands and flags that exist', () => {
    const { commands } = createProgram();
    const calls = blocks.flatMap(({ code }) => [...code.matchAll(/(?:^|npx |&& |do )ommgps ([a-z]+)([^#;|\n]*)/gm)]);
    const unknown = calls.flatMap(([, name, rest]) => {
      const known = commands.find((command) => command.name() === name)?.options.map((option) => option.long);
      return known
        ? (rest.match(/(?<= )--[\w-]+/g) ?? []).filter((flag) => ![...known, '--help'].includes(flag))
        : name;
    });
    expect(unknown).toEqual([]);
  });

  const scripts = blocks
    .filter((block) => block.runs)
    .map((block) => (block.language === 'sh' ? { ...block, code: asScript(block.code) } : block))
    .filter(({ code }) => /^\s*[^#\s]/m.test(code));
  if (scripts.length === 0) return;

  it('has examples that run', async () => {
    const folder = `pages/${page}`;
    cpSync(work.path('sample'), work.path(`${folder}/sample`), { recursive: true });
    const env = { ...process.env, PATH: work.path('bin') + delimiter + process.env.PATH, OMMGPS_DATA: DATA_DIR };
    for (const { language, code, printed } of scripts) {
      const [file, ...args] =
        language === 'sh'
          ? ['bash', '-euo', 'pipefail', '-c', code]
          : [process.execPath, '--input-type=module', '-e', code];
      const { status, stdout, stderr } = await run(file, args, { cwd: work.path(folder), env });
      expect(status === 0 ? 'ran' : `${code}\n${stderr}`).toBe('ran');
      for (const line of printed) expect(withoutFigures(stdout)).toContain(withoutFigures(line));
    }
  }, 300_000);
});
