// A stand-in for Experience Builder. It loads the compiled widget by SystemJS from a second origin, beside a real map.
import express from 'express';
import { cpSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { build, DIST, runNode } from './built';
import { launchBrowser } from './chromium';
import type { ExperienceOptions } from './page/options';
import { serve } from './serve';
import { openWatchedPage, type WatchedPage } from './watched-page';

export type { ExperienceOptions } from './page/options';

export interface TestHost {
  browser: Browser;
  /** This host's own copy of the compiled widget, which a test may add to. */
  widgetFolder: string;
  /** Resolves when the map is ready and the widgets have rendered. In the page, `host` is page/main.tsx's `Host`. */
  open(options?: ExperienceOptions): Promise<WatchedPage>;
  close(): Promise<void>;
}

function hostApp(files: Record<string, string>) {
  const app = express();
  for (const [address, path] of Object.entries(files)) {
    if (statSync(path).isDirectory()) app.use(address, express.static(path, { maxAge: '1h' }));
    else app.get(address, (_request, response) => response.sendFile(path, { dotfiles: 'allow', maxAge: '1h' }));
  }
  return app;
}

/** Builds what is stale, then starts the servers and one browser. */
export async function startTestHost({ rebuild = true } = {}): Promise<TestHost> {
  if (rebuild) await build('widget');
  const widgetFolder = mkdtempSync(join(tmpdir(), 'ommgps-widget-'));
  cpSync(join(DIST, 'widgets/ommgps'), widgetFolder, { recursive: true });
  const files = JSON.parse(await runNode(join(__dirname, 'bundle-page.js')));

  const browser = await launchBrowser();
  const host = await serve(hostApp(files));
  const setHeaders = (response) => response.setHeader('Access-Control-Allow-Origin', host.url);
  // No "widgets" in the address: Experience Builder then does not tell webpack where the chunks are.
  const widgets = await serve(express().use('/custom/ommgps', express.static(widgetFolder, { setHeaders })));

  async function open(options: ExperienceOptions = {}): Promise<WatchedPage> {
    const watched = await openWatchedPage(browser, options.viewport ? { viewport: options.viewport } : {});
    await watched.page.goto(`${host.url}/index.html`);
    const given = JSON.stringify({ ...options, folderUrl: `${widgets.url}/custom/ommgps/` });
    await watched.page.evaluate(`import('/react-${options.react ?? 19}.js').then((page) => page.start(${given}))`);
    return watched;
  }

  async function close(): Promise<void> {
    await browser.close();
    await Promise.all([host.close(), widgets.close()]);
    rmSync(widgetFolder, { recursive: true });
  }

  return { browser, widgetFolder, open, close };
}
