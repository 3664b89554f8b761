const Sequencer = require('@jest/test-sequencer').default;

/** The browser tests are the longest by far. Started last, one of them would leave a core idle. */
module.exports = class BrowsersFirst extends Sequencer {
  async sort(tests) {
    const isBrowser = ({ path }) => /[\\/]browser[\\/]/.test(path);
    return (await super.sort(tests)).sort((a, b) => isBrowser(b) - isBrowser(a));
  }
};
