import { CommanderError } from 'commander';
import { createProgram } from './program';
import { reportFailure } from './terminal';

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

createProgram(process.argv[2])
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
      return;
    }
    reportFailure(error);
    process.exitCode = EXIT_FAILURE;
  });
