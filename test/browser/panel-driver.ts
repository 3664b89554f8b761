import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import type { Locator, Page } from 'playwright-core';
import { until } from './host/until';

type GivenFile = string | { name: string; bytes: Uint8Array | string };

/** Works one panel as an analyst would. `root` is a selector for the element that holds it. */
export class PanelDriver {
  readonly root: Locator;

  constructor(
    readonly page: Page,
    root = '#widget_1',
  ) {
    this.root = page.locator(root);
  }

  get(testId: string) {
    return this.root.getByTestId(testId);
  }

  click(testId: string) {
    return this.get(testId).click();
  }

  async textOf(testId: string) {
    await this.get(testId).waitFor({ state: 'attached' });
    await this.rendered();
    return (await this.get(testId).innerText()).replace(/\s+/g, ' ').trim();
  }

  async step(name: 'data' | 'match' | 'results' | 'save') {
    await this.click(`tab-${name}`);
    await this.idle();
  }

  /** Opens a collapsed section. */
  async unfold(testId: string) {
    await this.rendered();
    const toggle = this.get(testId).locator('button.toggle').first();
    if ((await toggle.getAttribute('aria-expanded')) !== 'true') await toggle.click();
  }

  /** Picks an option by its label, once it is there. */
  async choose(testId: string, label: string) {
    await this.get(testId).locator('select').selectOption({ label });
    await this.nextFrame();
  }

  async chosen(testId: string) {
    await this.rendered();
    return this.get(testId).evaluate((select: HTMLCalciteSelectElement) => select.selectedOption.label);
  }

  async type(testId: string, text: string) {
    const input = this.get(testId).locator('input:not([slot])').first();
    await input.fill(text);
    await input.press('Enter');
  }

  async toggle(testId: string, value: string) {
    await this.get(testId).locator(`calcite-segmented-control-item`).filter({ hasText: value }).click();
  }

  /** Adds files, by path or by content, and waits until they have been read. */
  async addFiles(files: GivenFile[], testId = 'files') {
    const payloads = files.map((file) => ({
      name: typeof file === 'string' ? file.replace(/^.*[\\/]/, '') : file.name,
      mimeType: 'application/octet-stream',
      buffer: typeof file === 'string' ? readFileSync(file) : Buffer.from(file.bytes),
    }));
    await this.get(testId).setInputFiles(payloads);
    await this.idle();
  }

  /** Waits until the panel has no work under way or due, and shows it. */
  async idle() {
    await this.nextFrame();
    await this.root.locator('.ommgps[data-busy]').waitFor({ state: 'detached' });
    await this.rendered();
  }

  /** Calcite reports a chosen option or tab only in the next frame, which a busy machine can hold back for long. */
  private async nextFrame() {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  /** Calcite renders a component some time after it is added or changed, and its text is not there until then. */
  private rendered() {
    return this.root.evaluate(async (root) => {
      for (let pass = 0; pass < 2; pass++) {
        // One component's update may set properties of another, as an option does of its select.
        const all = [...root.querySelectorAll<HTMLCalciteIconElement & { updateComplete?: Promise<boolean> }>('*')];
        await Promise.all(all.map((element) => element.componentOnReady?.().then(() => element.updateComplete)));
        await new Promise((resolve) => setTimeout(resolve));
      }
    });
  }

  /** Presses Match and waits for the result or the error, which is returned. */
  async tryMatch() {
    await this.step('match');
    await this.click('match');
    await this.idle();
    const error = this.root.locator('.ommgps-footer').getByTestId('error');
    return (await error.count()) > 0 ? error.evaluate((element) => element.textContent) : undefined;
  }

  async match() {
    const error = await this.tryMatch();
    if (error) throw new Error(`The match failed: ${error}`);
    await this.get('results').waitFor();
  }

  /** Presses Save, or Resume, and waits for the outcome. */
  async save() {
    await this.step('save');
    await this.click('save');
    await this.idle();
  }

  /** Nothing sticks out, and axe finds nothing serious, once sections have opened and colours have faded in. */
  expectUsable(hoveredTestId?: string) {
    return until(async () =>
      expect([...(await this.overflowing()), ...(await this.seriousFindings(hoveredTestId))]).toEqual([]),
    );
  }

  /** What axe rates serious or critical in the panel as it stands, with the elements concerned. */
  private async seriousFindings(hoveredTestId?: string) {
    if (!(await this.page.evaluate('Boolean(window.axe)')))
      await this.page.addScriptTag({ path: require.resolve('axe-core/axe.min.js') });
    // A hovered control has other colours.
    await (hoveredTestId ? this.get(hoveredTestId).hover() : this.page.mouse.move(0, 0));
    await this.rendered();
    return this.root.evaluate(async (root) => {
      const { violations } = await globalThis.axe.run(root, { resultTypes: ['violations'] });
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id}: ${target} ${failureSummary}`));
    });
  }

  /** Whatever reaches beyond the panel's sides. */
  private overflowing() {
    return this.root.evaluate((root) => {
      const { left, right } = root.getBoundingClientRect();
      return [...root.querySelectorAll('*')]
        .filter((element) => {
          const box = element.getBoundingClientRect();
          return box.width > 0 && (box.left < left - 1 || box.right > right + 1);
        })
        .map((element) => element.outerHTML.slice(0, 80));
    });
  }

  /** The names and values of a list of facts or figures. */
  facts(testId: string) {
    return this.get(testId)
      .locator('dt')
      .evaluateAll((names) =>
        Object.fromEntries(names.map((name) => [name.textContent, name.nextElementSibling!.textContent])),
      );
  }

  /** Downloads a layer as CSV, and gives its rows. */
  async rowsOf(layer: string) {
    await this.step('save');
    await this.choose('download-layer', layer);
    await this.choose('download-format', 'CSV');
    const text = (await this.download()).bytes.toString().replace(/^\ufeff/, '');
    return Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;
  }

  /** Presses a button and gives the file that it downloads. */
  async download(testId = 'download') {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.click(testId)]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
}
