import { readFileSync } from 'node:fs';
import type { Locator, Page } from 'playwright-core';

export type GivenFile = string | { name: string; bytes: Uint8Array | string };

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

  step(name: 'data' | 'match' | 'results' | 'save') {
    return this.click(`tab-${name}`);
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
      for (let quietLooks = 0; quietLooks < 3;) {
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

  /** Presses a button and gives the file that it downloads. */
  async download(testId = 'download') {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.click(testId)]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
}
