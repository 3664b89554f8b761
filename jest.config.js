// Packages that ship only as ES modules, which jest on Node 20 cannot load untransformed.
const esmOnly = ['flatbush', 'flatqueue', 'hyparquet', 'pbf', 'quick-lru'];

// Koop, in the stand-in services, otherwise says in every test file that it lacks a native hash that we never use.
process.env.OBJECTID_FEATURE_HASH = 'javascript';

module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts', '**/*.test.tsx'],
  transform: { '\\.(tsx?|m?js)$': '@swc/jest' },
  transformIgnorePatterns: [`/node_modules/(?!(${esmOnly.join('|')})/)`, '/dist/'],
  // Globals are slow to reach from inside jest's sandbox, and the engine calls these in its inner loops.
  sandboxInjectedGlobals: ['Math', 'Number'],
  testSequencer: '<rootDir>/test/browsers-first.js',
  testTimeout: 120_000,
  // The browser tests mostly wait, so a second worker pays even on two cores.
  maxWorkers: 2,
};
