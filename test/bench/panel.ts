// How long the page's main thread is held while the compiled widget handles 100,000 positions beside a map.
// Run: npx tsx test/bench/panel.ts
// Tasks are timed in the thread's own CPU time, from Chromium's trace, so a busy machine changes them little.
import { startTestHost } from '../browser/host/experience';
import { PanelDriver } from '../browser/panel-driver';
import { linesFile, ROWS_A_TRIP, trackFile } from '../browser/panel-town';

const POSITIONS = 100_000;
const LONG_TASK_MS = 50;
const MARK = 'phase:';

function report(events) {
  const marks = events.filter(({ name }) => name.startsWith(MARK)).sort((a, b) => a.ts - b.ts);
  const tasks = events.filter(
    ({ name, pid, tid, tdur }) => name === 'RunTask' && pid === marks[0].pid && tid === marks[0].tid && tdur,
  );
  const rows = marks.slice(0, -1).map((mark, i) => {
    const timesMs = tasks.filter(({ ts }) => ts >= mark.ts && ts < marks[i + 1].ts).map(({ tdur }) => tdur / 1000);
    const figures = {
      'main thread (ms)': Math.round(timesMs.reduce((sum, ms) => sum + ms, 0)),
      [`tasks over ${LONG_TASK_MS} ms`]: timesMs.filter((ms) => ms > LONG_TASK_MS).length,
      'longest (ms)': Math.round(timesMs.reduce((most, ms) => Math.max(most, ms), 0)),
      'wall (s)': Math.round((marks[i + 1].ts - mark.ts) / 1e6),
    };
    return [mark.name.slice(MARK.length), figures];
  });
  console.table(Object.fromEntries(rows));
}

async function main() {
  const host = await startTestHost();
  try {
    const { page } = await host.open({ viewport: { width: 800, height: 600 } });
    page.setDefaultTimeout(900_000);
    const panel = new PanelDriver(page);
    const phase = (name: string) => page.evaluate(`performance.mark('${MARK}${name}'), 0`);
    const until = (script: string) => page.waitForFunction(script, undefined, { polling: 500 });
    const drawn = () => until('host.view.allLayerViews.length > 5 && !host.view.updating');
    // Playwright's own delivery of a large file would be the longest task.
    await panel.get('files').setInputFiles(
      [trackFile(POSITIONS / ROWS_A_TRIP), linesFile()].map(({ name, bytes }) => ({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from(bytes),
      })),
    );
    await host.browser.startTracing(page, {
      categories: ['disabled-by-default-devtools.timeline', 'blink.user_timing'],
    });

    await phase('read');
    await panel.get('input-track').getByTestId('recognised').waitFor();
    await panel.step('match');
    await phase('match, and show the results');
    await panel.click('match');
    await panel.get('results').waitFor();
    await phase('fill the layers');
    await until('host.view.map.layers.length > 0');
    await phase('first drawing');
    await drawn();
    await phase('choose a trip, timeline, zoom');
    await panel.get('trips').locator('calcite-list-item').nth(2).click();
    for (let press = 0; press < 3; press++) await panel.get('timeline').press('PageUp');
    await page.evaluate('host.view.goTo({ scale: 1500 }, { animate: false }).then(() => 0)');
    await drawn();
    await phase('download');
    await panel.step('save');
    await panel.download();
    await phase('end');
    report(JSON.parse((await host.browser.stopTracing()).toString()).traceEvents);
  } finally {
    await host.close();
  }
}

void main();
