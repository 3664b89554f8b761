import { Command, Option } from 'commander';
import { METHODS } from '../engine/positions';
import { VERSION } from '../pipeline/version';
import { wholeNumberFrom } from './flags/numbers';
import { addOutputFlags } from './flags/output-flags';
import { addReadFlags } from './flags/read-flags';
import { addScoringFlags } from './flags/scoring-flags';
import { addSettingFlags } from './flags/setting-flags';
import { addSourceFlags } from './flags/source-flags';
import { STDERR, STDOUT, writeTo } from './standard-streams';

const GETTING_STARTED = `
Try it with no data of your own:
  ommgps simulate --seed 1 --out sample
  ommgps compare sample --lane-offset 5

"ommgps COMMAND --help" lists a command’s flags.`;

const MATCH_EXAMPLES = `
Examples:
  ommgps match --track bus.csv --route line.geojson --out matched.geojson
  ommgps match --track fleet/ --roads streets.shp --trip vehicle --out results/
  ommgps match --obs drive.obs --nav drive.nav --odometer odometer.csv --route line.geojson --dtm dtm.tif --out m.csv

Environment:
  OMMGPS_TOKEN      An ArcGIS token or API key. It goes to the site written to, or else to the first one read.
  OMMGPS_TOKEN_URL  Sends it to the sites of these URLs instead.`;

type Action = (command: Command) => Promise<void>;

/** A command's code is loaded only when it runs, which keeps start-up short. */
function define(program: Command, name: string, summary: string, load: () => Promise<Action>): Command {
  const command = program.command(name).description(summary);
  return command.action(async () => (await load())(command));
}

function addRunFlags(command: Command): void {
  addSettingFlags(command, command.name() === 'match' ? [] : ['method']);
  addReadFlags(command);
  command
    .optionsGroup('Options:')
    .option('--threads <count>', 'Threads that match trips. Default: one a core, up to 4.', wholeNumberFrom(1));
}

function defineMatch(program: Command): void {
  const command = define(
    program,
    'match',
    'Places a vehicle’s trips on its route or on roads.',
    async () => (await import('./commands/match')).match,
  );
  addSourceFlags(command);
  addOutputFlags(command);
  addRunFlags(command);
  command.addHelpText('after', MATCH_EXAMPLES);
}

function defineCompare(program: Command): void {
  const summary = 'Scores every method side by side, as in the paper’s tables.';
  const command = define(program, 'compare', summary, async () => (await import('./commands/compare')).compare);
  addSourceFlags(command);
  command
    .optionsGroup('Comparing:')
    .addOption(new Option('--method <name...>', 'Default: all that the inputs allow.').choices(METHODS))
    .addOption(new Option('--format <name>', 'Default: as --out ends, or text.').choices(['text', 'csv', 'json']))
    .option('--out <file>', 'Writes the comparison to a file, and prints it as text.');
  addScoringFlags(command);
  addRunFlags(command);
}

function defineTune(program: Command): void {
  const summary = 'Finds the paper’s gates, k and γ on some trips, and reports them on the others.';
  const command = define(program, 'tune', summary, async () => (await import('./commands/tune')).tune);
  addSourceFlags(command);
  command
    .optionsGroup('Tuning:')
    .requiredOption('--out <file>', 'The settings file to write, for --settings and for the widget.')
    .option('--train <trip...>', 'The trips to tune on. Default: every second one, from the first.');
  addScoringFlags(command);
  addRunFlags(command);
}

function defineInspect(program: Command): void {
  const summary = 'Shows what is recognised in the inputs: columns, units, times and trips.';
  const command = define(program, 'inspect', summary, async () => (await import('./commands/inspect')).inspect);
  addSourceFlags(command);
  addReadFlags(command);
  command.optionsGroup('Options:').addOption(new Option('--format <name>', 'Default: text.').choices(['text', 'json']));
}

const DEFINERS: Record<string, (program: Command) => void> = {
  match: defineMatch,
  compare: defineCompare,
  tune: defineTune,
  inspect: defineInspect,
};

/** @param firstArgument spares the time to define other commands' flags, when it names a command. */
export function createProgram(firstArgument = ''): Command {
  const program = new Command('ommgps')
    .description('Places vehicles on their roads by fusing GPS, odometer, terrain and map matching.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ writeOut: (text) => writeTo(STDOUT, text), writeErr: (text) => writeTo(STDERR, text) })
    .showHelpAfterError('Add --help to see the flags.')
    .addHelpText('after', GETTING_STARTED);
  const isNamed = Object.hasOwn(DEFINERS, firstArgument);
  for (const [name, defineCommand] of Object.entries(DEFINERS))
    if (!isNamed || name === firstArgument) defineCommand(program);
  define(
    program,
    'simulate',
    'Writes the files of a simulated trip, and its truth.',
    async () => (await import('./commands/simulate')).simulate,
  )
    .argument('[scenario]', 'A scenario file. Default: the paper’s bus trip, on invented streets.')
    .option('--fleet', 'Instead, a morning of six buses with their timetable.')
    .option('--seed <number>', 'The same seed gives the same files.', wholeNumberFrom(0), 1)
    .option('--route <source...>', 'Your own route to drive, instead of the scenario’s.')
    .option('--crs <value>', 'The coordinate system of a route that states none.')
    .requiredOption('--out <folder>', 'Made if need be.');
  define(
    program,
    'widget',
    'Copies the compiled Experience Builder widget to FOLDER/ommgps.',
    async () => (await import('./commands/widget')).widget,
  ).argument('<folder>', 'Such as client/your-extensions/widgets, or a web server’s folder.');
  return program;
}
