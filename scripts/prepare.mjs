// npm runs this before it packs the project, and in its own clone when someone installs from a git URL.
import { realpathSync } from 'node:fs';
import { build } from './build.mjs';
import { ROOT, setupMapsSdk } from './setup.mjs';

// It also runs after every install in a checkout, where nothing should be built until it is needed.
const { INIT_CWD = ROOT, npm_command: command } = process.env;
const isOwnInstall = ['ci', 'install'].includes(command) && realpathSync(INIT_CWD) === realpathSync(ROOT);
// npm's temporary clone gets such an install first, and only this variable tells it from a developer's.
const isTemporaryClone = '_PACOTE_NO_PREPARE_' in process.env;

if (!isOwnInstall) await build(['engine', 'cli', 'widget']);
else if (!isTemporaryClone) setupMapsSdk();
