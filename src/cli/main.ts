#!/usr/bin/env node
// The command's entry point: it turns every outcome into a message and an exit code.
import { CommanderError } from 'commander';
import { DiracError } from '../errors.ts';
import { AdvisedError, flagsFor, shellLine } from '../io/advice.ts';
import { reasonOf } from '../io/text/source.ts';
import { discardOutputs } from './files/outputs.ts';
import { makeProgram } from './program.ts';
import { needsRestart, restart } from './restart.ts';
import { EXIT, say } from './terminal.ts';

// This also covers an exception that nothing catches.
process.on('exit', discardOutputs);

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough, and `write` stops quietly.
  if (error.code === 'EPIPE') return;
  say(`error: cannot write to standard output: ${reasonOf(error)}`);
  process.exit(EXIT.failure);
});

// Messages that nobody reads must not cost the result.
process.stderr.on('error', () => undefined);

try {
  await (needsRestart() ? restart() : makeProgram().parseAsync());
} catch (error) {
  discardOutputs();
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  } else {
    say(`error: ${reasonOf(error)}`);
    if (error instanceof AdvisedError) {
      const words = process.argv.slice(2);
      words.splice(words.includes('--') ? words.indexOf('--') : words.length, 0, ...flagsFor(error.remedy));
      say(`If that is what you mean, run:`);
      say(`  dirac-sp ${shellLine(words)}`);
    }
    process.exitCode = error instanceof DiracError && error.code === 'invalid-option' ? EXIT.usage : EXIT.failure;
  }
}
