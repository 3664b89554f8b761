const js = require('@eslint/js');
const globals = require('globals');
const tseslint = require('typescript-eslint');

/** What each folder of src/ may import. See CONTRIBUTING.md. */
const mayImport = {
  engine: [],
  reports: ['engine'],
  formats: ['engine', 'reports'],
  simulator: ['engine'],
  services: ['engine', 'reports', 'formats'],
  pipeline: ['engine', 'reports', 'formats', 'simulator', 'services'],
  panel: ['engine', 'reports', 'formats', 'simulator', 'services', 'pipeline'],
  cli: ['engine', 'reports', 'formats', 'simulator', 'services', 'pipeline'],
  demo: ['engine', 'reports', 'formats', 'simulator', 'services', 'pipeline'],
  widget: ['engine', 'reports', 'panel'],
  app: ['engine', 'reports', 'panel'],
};
const hosts = {
  'node:*': ['cli', 'demo'],
  '@arcgis/*': ['panel', 'widget', 'app'],
  '@esri/*': ['panel', 'widget', 'app'],
  react: ['panel', 'widget', 'app'],
  'jimu-*': ['widget'],
};

const layering = Object.entries(mayImport).map(([folder, allowed]) => {
  const barred = Object.keys(mayImport).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join('|')})(/|$)`, message: 'Imports point one way: see CONTRIBUTING.md.' },
    ...Object.entries(hosts)
      .filter(([, folders]) => !folders.includes(folder))
      .map(([name]) => ({ group: [name], message: `src/${folder} must run without ${name}.` })),
  ];
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

/** The library's users may give an error plain text. Our own must be data, or no host can reword or translate it. */
const plainMessages = [
  'NewExpression[callee.name="OmmgpsError"] > :matches(Literal, TemplateLiteral):not(:first-child)',
  'VariableDeclarator[id.name=/^(problem|remedy)$/] > :matches(Literal, TemplateLiteral)',
  'CallExpression[callee.name="notify"] > ObjectExpression > Property[key.name="message"]',
].map((selector) => ({ selector, message: 'Write a message with msg``, and a notice with notice().' }));

module.exports = tseslint.config(
  { ignores: ['dist', '.cache'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: ['error', 'smart'] },
  },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': ['error', ...plainMessages],
    },
  },
  {
    files: ['src/engine/**', 'src/reports/**'],
    rules: {
      'no-restricted-globals': ['error', 'window', 'document', 'process', 'fetch', 'console', 'Buffer', 'WebAssembly'],
    },
  },
  ...layering,
  { files: ['**/*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
);
