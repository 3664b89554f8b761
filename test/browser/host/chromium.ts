import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

const FLAGS = [
  // WebGL 2 without a graphics card.
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  // Only the map then goes through the emulated card, not every frame of the page.
  '--disable-gpu-compositing',
  // Nothing but loopback can be reached, whatever a page or the browser itself asks for.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
  '--no-proxy-server',
  '--disable-quic',
];

function installedChromium(): string | undefined {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((dir) => NAMES.map((name) => join(dir, name)));
  return [...onPath, ...USUAL_PLACES].find((path) => existsSync(path));
}

/** In a process of its own, since the package is an ES module and changes the environment. */
function packagedChromium(): { path: string; env: NodeJS.ProcessEnv } {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No Chromium was found. Install Chrome or Chromium, or set OMMGPS_CHROMIUM to its program file.');
  }
  const script = `const { default: chromium } = await import('@sparticuz/chromium');
    console.log(JSON.stringify({ path: await chromium.executablePath(), env: process.env }));`;
  // Only for AWS Lambda does the package unpack the NSS libraries, which a bare machine lacks too.
  const env = { ...process.env, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' };
  const args = ['--input-type=module', '--eval', script];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: __dirname, env, encoding: 'utf8' }));
}

/** Starts OMMGPS_CHROMIUM (a path, or the word "package"), else an installed Chromium, else the one from npm. */
export function launchBrowser(): Promise<Browser> {
  const chosen = process.env.OMMGPS_CHROMIUM || installedChromium() || 'package';
  const { path, env } = chosen === 'package' ? packagedChromium() : { path: chosen, env: process.env };
  return chromium.launch({ executablePath: path, env, args: FLAGS, timeout: 180_000 });
}
