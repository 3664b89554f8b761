import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT, run } from '../cli/run-cli';

async function check(imports: Record<string, string>) {
  const cwd = mkdtempSync(join(tmpdir(), 'ommgps-circles-'));
  for (const [file, line] of Object.entries(imports)) {
    mkdirSync(dirname(join(cwd, 'src', file)), { recursive: true });
    writeFileSync(join(cwd, 'src', file), line);
  }
  const { status, stderr } = await run(process.execPath, [join(ROOT, 'scripts/check-circles.mjs')], { cwd });
  rmSync(cwd, { recursive: true });
  return [status, stderr.split('\n')[0]];
}

it('finds a circle of files, through a type and a late import', async () => {
  const files = { 'a.ts': "import type { B } from './b';", 'b.tsx': "await import('./a');" };
  expect(await check(files)).toEqual([1, 'A circle of imports: src/a.ts > src/b.tsx']);
});

it('finds a circle of folders whose files form none', async () => {
  const files = { 'a/one.ts': "import '../b/c/one';", 'b/c/one.ts': '', 'b/two.ts': "import '../a/one';" };
  expect(await check(files)).toEqual([1, 'A circle of imports: src/a/ > src/b/']);
});

it('passes imports that point one way', async () => {
  const files = { 'main.ts': "import './a/one';", 'a/one.ts': "import '../base';", 'base.ts': '' };
  expect(await check(files)).toEqual([0, '']);
});
