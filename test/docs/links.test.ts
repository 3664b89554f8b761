import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../cli/run-cli';
import { PAGES, textOf } from './pages';

/** As GitHub makes them of headings. */
const anchorsOf = (page: string) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function linksOf(page: string) {
  return [...textOf(page).matchAll(/\]\(([^):#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

it.each(PAGES)('%s links to files and headings that exist', (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

it.each(PAGES)('%s names source files that exist', (page) => {
  const paths = [...textOf(page).matchAll(/(?<=[` ])(?:src|test|scripts)\/[\w/.-]*\.(?:ts|mjs)\b/g)].flat();
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

it('the README leads to every page', () => {
  const linked = linksOf('README.md').map(({ target }) => target);
  expect(PAGES.filter((page) => ![...linked, 'README.md'].includes(page))).toEqual([]);
});
