import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { translationTemplate } from '../../scripts/translation-template';
import { startTestHost } from './host/experience';
import { PanelDriver } from './panel-driver';
import { linesFile, trackFile } from './panel-town';

jest.setTimeout(600_000);

it('shows no word that a translation cannot replace', async () => {
  const host = await startTestHost();
  try {
    // A made-up language: English in guillemets.
    const marked = Object.fromEntries(
      Object.entries(translationTemplate()).map(([key, text]) => [`ommgps.${key}`, `«${text}»`]),
    );
    const folder = join(host.widgetFolder, 'dist/runtime/translations');
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, 'de.js'),
      `System.register([], (give) => ({ execute() { give(${JSON.stringify(marked)}); } }));`,
    );
    const manifestPath = join(host.widgetFolder, 'manifest.json');
    writeFileSync(
      manifestPath,
      JSON.stringify({ ...JSON.parse(readFileSync(manifestPath, 'utf8')), translatedLocales: ['en', 'de'] }),
    );

    const { page, close } = await host.open({ map: false, locale: 'de' });
    const panel = new PanelDriver(page);
    await panel.addFiles([trackFile(1), linesFile()]);
    await panel.step('match');
    await panel.unfold('advanced');
    for (const group of ['general', 'network', 'gnss', 'paper']) await panel.click(`group-${group}`);
    await panel.match();

    const words = await panel.root.evaluate((root) => {
      // Recognised facts are mostly the user's own names.
      const own = [...root.querySelectorAll('*')].filter((element) => !element.closest('dd, .ommgps-place'));
      return own.flatMap((element) => [
        ...[...element.childNodes].flatMap((node) => (node.nodeType === Node.TEXT_NODE ? node.textContent : [])),
        ...['label', 'heading', 'description', 'placeholder', 'text', 'ariaLabel', 'title'].map(
          (name) => element[name],
        ),
      ]);
    });
    const texts = words.filter((word) => typeof word === 'string' && /\p{L}/u.test(word));
    expect(texts.length).toBeGreaterThan(200);
    // The line layer's field, and a value of it.
    expect([...new Set(texts.filter((text) => !text.includes('«')))]).toEqual(['name', 'High Street']);
    expect(texts).toContain('«Rows «without a fix»: 20 of 100.»');
    expect((await panel.facts('headline'))['«Distance driven»']).toMatch(/^«\d+ m»$/);
    expect((await panel.facts('headline'))['«Uncertainty»']).toMatch(/\d,\d/);
    await close();
  } finally {
    await host.close();
  }
});
