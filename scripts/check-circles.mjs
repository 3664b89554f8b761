// Usage: node scripts/check-circles.mjs [FOLDER]
// Fails on a circle of imports, between files or between the folders within any folder. Imports of types count too,
// since a reader must follow them. A folder's own files may both use and be used by its subfolders.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

const IMPORT = /(?:\bfrom |\bimport[ (])'(\.[^']*)'/g;
const ENDINGS = ['.ts', '.tsx', '/index.ts'];

function importsUnder(root) {
  const files = readdirSync(root, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => posix.join(root, name.replaceAll(sep, '/')));
  return files.flatMap((from) =>
    [...readFileSync(from, 'utf8').matchAll(IMPORT)].flatMap(([, path]) => {
      const to = ENDINGS.map((ending) => posix.join(posix.dirname(from), path) + ending).find(existsSync);
      return to ? [{ from, to, file: from, target: to }] : [];
    }),
  );
}

/** An import as one between the two sibling folders that hold its ends, if there are such. */
function betweenFolders(link) {
  const [from, to] = [link.from, link.to].map((path) => path.split('/').slice(0, -1));
  const parting = from.findIndex((name, i) => name !== to[i]);
  if (parting < 0 || parting >= to.length) return [];
  const folder = (parts) => `${parts.slice(0, parting + 1).join('/')}/`;
  return [{ ...link, from: folder(from), to: folder(to) }];
}

/** By a depth-first search: each import that leads back to where the search came from closes one circle. */
function circlesOf(links) {
  const leaving = new Map();
  for (const link of links) leaving.set(link.from, (leaving.get(link.from) ?? new Map()).set(link.to, link));
  const finished = new Set();
  const circles = [];
  function visit(node, trail) {
    if (finished.has(node)) return;
    for (const link of leaving.get(node)?.values() ?? []) {
      const path = [...trail, link];
      const start = path.findIndex(({ from }) => from === link.to);
      if (start < 0) visit(link.to, path);
      else circles.push(path.slice(start));
    }
    finished.add(node);
  }
  for (const node of leaving.keys()) visit(node, []);
  return circles;
}

const links = importsUnder(process.argv[2] ?? 'src');
const circles = [...circlesOf(links), ...circlesOf(links.flatMap(betweenFolders))];
for (const circle of circles) {
  console.error(`A circle of imports: ${circle.map(({ from }) => from).join(' > ')}`);
  if (circle[0].from.endsWith('/')) for (const { file, target } of circle) console.error(`  ${file} imports ${target}`);
}
process.exitCode = circles.length > 0 ? 1 : 0;
