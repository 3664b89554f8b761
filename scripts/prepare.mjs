// npm runs this before it packs the project, and in its own clone when someone installs from a git URL.
import { existsSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { build } from './build.mjs';
import { ROOT, setupMapsSdk } from './setup.mjs';

// It also runs after every install in a checkout, where nothing should be built until it is needed.
const { INIT_CWD = ROOT, npm_command: command, npm_config_cache: cache = '' } = process.env;
const isOwnInstall = ['ci', 'install'].includes(command) && realpathSync(INIT_CWD) === realpathSync(ROOT);
// npm's temporary clone gets such an install first. It lies in npm's cache, and has no use for the Maps SDK.
const isTemporaryClone = existsSync(cache) && realpathSync(ROOT).startsWith(realpathSync(cache) + sep);

if (!isOwnInstall) await build(['engine', 'cli', 'widget']);
else if (!isTemporaryClone) setupMapsSdk();
