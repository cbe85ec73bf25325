// Runs the examples of a page of the manual, and lists the flags.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { makeProgram } from '../../src/cli/program.ts';
import { COMMAND, PYTHON, ROOT, scratch } from './command.ts';

export const codeIn = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map((match) => match[1]).join('\n');

export function linkPackage(folder) {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'dirac-sp'));
}

/** The `sh` blocks run in order in one folder, then the `js` blocks as one module, and then the `python` ones. */
export function runPage(text, examples = join(ROOT, 'examples')) {
  const workspace = scratch({ 'page.mjs': codeIn(text, 'js'), 'page.py': codeIn(text, 'python') });
  linkPackage(workspace.folder);
  symlinkSync(examples, join(workspace.folder, 'examples'));
  mkdirSync(join(workspace.folder, 'bin'));
  workspace.write('bin/dirac-sp', `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`);
  workspace.write('bin/npx', '#!/bin/sh\nexec "$@"\n');
  const script = [
    'chmod +x bin/*; PATH=$PWD/bin:$PATH',
    codeIn(text, 'sh'),
    'node page.mjs',
    PYTHON ? `${PYTHON} page.py` : '',
  ];
  return { ...workspace, ...workspace.spawn('bash', ['-euo', 'pipefail', '-c', script.join('\n')]) };
}

export function flagLines(command = makeProgram(), path = 'dirac-sp') {
  return [
    ...command.options.map(({ flags, argChoices = [] }) => [path, flags, ...argChoices].join(' ')),
    ...command.commands.flatMap((child) => flagLines(child, `${path} ${child.name()}`)),
  ].sort();
}
