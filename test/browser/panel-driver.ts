import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import type { Locator, Page } from 'playwright-core';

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
    return (await this.get(testId).innerText()).replace(/\s+/g, ' ').trim();
  }

  async step(name: 'data' | 'match' | 'results' | 'save') {
    await this.click(`tab-${name}`);
    // Only this step shows that the inputs are being read.
    if (name === 'data') await this.idle();
  }

  /** Opens a collapsed section. */
  async unfold(testId: string) {
    const toggle = this.get(testId).locator('button.toggle').first();
    if ((await toggle.getAttribute('aria-expanded')) !== 'true') await toggle.click();
  }

  /** Picks an option by its label, once it is there. */
  async choose(testId: string, label: string) {
    await this.get(testId).locator('select').selectOption({ label });
  }

  chosen(testId: string) {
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

  /** Waits until no work is under way. One piece of work may start the next, a render later. */
  async idle() {
    await this.root.evaluate(async (root) => {
      for (let quietLooks = 0; quietLooks < 4;) {
        // React starts work from a message, which a timer can overtake on a busy machine.
        await new Promise((resolve) => {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = resolve;
          port2.postMessage(0);
        });
        await new Promise((resolve) => setTimeout(resolve, 30));
        quietLooks = root.querySelector('.ommgps-progress') ? 0 : quietLooks + 1;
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

  /** What axe rates serious or critical in the panel as it stands, with the elements concerned. */
  async seriousFindings() {
    if (!(await this.page.evaluate('Boolean(window.axe)')))
      await this.page.addScriptTag({ path: require.resolve('axe-core/axe.min.js') });
    // A hovered or fading control has other colours for a moment.
    await this.page.mouse.move(0, 0);
    await this.page.waitForTimeout(200);
    return this.root.evaluate(async (root) => {
      const { violations } = await globalThis.axe.run(root, { resultTypes: ['violations'] });
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id}: ${target} ${failureSummary}`));
    });
  }

  /** Whatever reaches beyond the panel's sides. */
  overflowing() {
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
