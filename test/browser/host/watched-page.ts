import type { Browser, BrowserContextOptions, Page } from 'playwright-core';

/** Long, since a wait ends as soon as its condition holds and the map is drawn without a graphics card. */
export const PATIENCE_MS = Number(process.env.OMMGPS_PATIENCE_MS ?? 180_000);

export interface WatchedPage {
  page: Page;
  /** Uncaught errors, console errors and requests beyond loopback. A test that expects one takes it out. */
  problems: string[];
  /** Closes the page, and throws if there were problems. */
  close(): Promise<void>;
}

export function isLocal(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return ['blob:', 'data:', 'about:'].includes(protocol) || ['127.0.0.1', 'localhost'].includes(hostname);
}

export async function openWatchedPage(browser: Browser, options: BrowserContextOptions = {}): Promise<WatchedPage> {
  const context = await browser.newContext({
    viewport: { width: 1200, height: 760 },
    locale: 'en-GB',
    timezoneId: 'Europe/London',
    reducedMotion: 'reduce',
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const problems: string[] = [];
  context.on('request', (request) => {
    if (!isLocal(request.url())) problems.push(`Request beyond loopback: ${request.url()}`);
  });
  context.on('weberror', (event) => problems.push(`Uncaught: ${event.error().stack || event.error().message}`));
  context.on('console', (message) => {
    // The browser logs every refused request, and some tests have services refuse on purpose.
    if (message.type() === 'error' && !message.text().startsWith('Failed to load resource')) {
      problems.push(`Console: ${message.text()}`);
    }
  });
  return {
    page: await context.newPage(),
    problems,
    async close() {
      const found = [...problems];
      await context.close();
      if (found.length > 0) throw new Error(`The page had problems:\n${found.join('\n')}`);
    },
  };
}
