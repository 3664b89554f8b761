// scripts/build.mjs picks configurations by name: "widget" and "widget-worker" both belong to the target "widget".
module.exports = [...require('./webpack/node'), ...require('./webpack/browser')];
