import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addDecompose } from './commands/decompose.ts';
import { addDenoise } from './commands/denoise.ts';
import { addDraw } from './commands/draw.ts';
import { addGenerate } from './commands/generate.ts';
import { addInfo } from './commands/info.ts';
import { addJoin } from './commands/join.ts';
import { addPlayground } from './commands/playground.ts';
import { addRank } from './commands/rank.ts';
import { addSpectrum, addSweep } from './commands/spectrum.ts';
import { withExamples } from './flags.ts';

export function makeProgram(): Command {
  const program = new Command('dirac-sp')
    .description('Denoises signals on the nodes, links and triangles of a simplicial complex with the Dirac operator.')
    .version(manifest.version)
    .exitOverride();
  for (const add of [
    addDenoise,
    addDecompose,
    addRank,
    addDraw,
    addInfo,
    addSpectrum,
    addSweep,
    addGenerate,
    addJoin,
    addPlayground,
  ])
    add(program);
  return withExamples(
    program,
    'denoise --links flows.csv --fill-triangles -o filtered.csv --report report.html',
    'generate ngf --node-count 1000 | dirac-sp generate band --alpha 0.6 | dirac-sp denoise',
    'denoise --help',
  ).addHelpText(
    'after',
    '\nExit codes: 0 done, 1 bad input or failure, 2 wrong usage, 3 result written but not converged.',
  );
}
