// Programs written against a release. Each folder test/fixtures/release-N was written by that release, and is never rewritten.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, scratch } from '../support/command.ts';
import { fixture } from '../support/data.ts';
import { codeIn, flagLines, linkPackage, runPage } from '../support/manual.ts';

const MODULES = { index: 'dirac-sp', analysis: 'dirac-sp/analysis', io: 'dirac-sp/io' };

function compile(files) {
  const workspace = scratch({ ...files, 'package.json': '{ "type": "module" }' });
  linkPackage(workspace.folder);
  const flags = '--noEmit --strict --skipLibCheck --allowJs --checkJs --module nodenext --target es2023'.split(' ');
  return workspace.spawn(join(ROOT, 'node_modules/.bin/tsc'), [...flags, ...Object.keys(files)]).stdout;
}

/** A module that compiles if today's package can stand in for the declarations given. */
function standIn(types) {
  const exported = [...types.matchAll(/^(index|analysis|io): (\w+)$/gm)];
  // A class with private members is only ever itself, so its public ones are compared one by one.
  const declarations = types
    .replace(/^(index|analysis|io): \w+\n/gm, '')
    .replace('declare class SimplicialComplex', 'declare class OldComplex')
    .replace('    private constructor();\n', '');
  const checks = exported.map(([, entry, name]) => {
    if (name === 'SimplicialComplex')
      return 'fits<OldComplex, SimplicialComplex>(); fits<typeof OldComplex.from, typeof index.SimplicialComplex.from>();';
    const generic = declarations.includes(`interface ${name}<`) ? '<unknown>' : '';
    return new RegExp(`^declare (function|const|class) ${name}\\b`, 'm').test(declarations)
      ? `fits<typeof ${name}, typeof ${entry}.${name}>();`
      : `fits<keyof ${entry}.${name}${generic}, keyof ${name}${generic}>();`;
  });
  return [
    ...Object.entries(MODULES).map(([entry, name]) => `import * as ${entry} from '${name}';`),
    'type SimplicialComplex = index.SimplicialComplex;',
    'declare function fits<Wanted, Given extends Wanted>(): void;',
    declarations,
    ...checks,
  ].join('\n');
}

describe.each(['release-1', 'release-2'])('programs written against %s', (release) => {
  const textOf = (...path) => readFileSync(fixture(release, ...path), 'utf8');
  const pages = readdirSync(fixture(release, 'manual'));

  test('find each export, with a type that can stand in for the old', () => {
    const types = textOf('types.txt');
    const narrowed = `${types}index: gone\ndeclare function gone(): void;\n`.replace(/tau\?: /, 'tau?: symbol | ');
    const complaints = compile({ 'same.ts': standIn(types), 'narrowed.ts': standIn(narrowed) });
    expect(complaints.match(/^same\.ts.*(\n .*)*/gm) ?? []).toEqual([]);
    expect(complaints).toMatch(/^narrowed\.ts.*'gone'/m);
    expect(complaints).toMatch(/^narrowed\.ts.*DenoiseOptions/m);
  });

  test('find each flag, with each of its choices', () => {
    const parse = (line) => /^(.*--[\w-]+) ?([<[]?)[^ ]*(.*)$/.exec(line).slice(1);
    const today = new Map(
      flagLines()
        .map(parse)
        .map(([flag, value, choices]) => [flag + value, choices.split(' ')]),
    );
    const lost = (line) => {
      const [flag, value, choices] = parse(line);
      const offered = today.get(flag + value);
      // A flag that lists no choices takes any value.
      return !offered || (offered.length > 1 && !choices.split(' ').every((choice) => offered.includes(choice)));
    };
    expect(textOf('flags.txt').trim().split('\n').filter(lost)).toEqual([]);
  });

  test('compile', () => {
    const programs = pages
      .map((name) => [`${name}.js`, codeIn(textOf('manual', name), 'js')])
      .filter(([, code]) => code);
    expect(programs.length).toBeGreaterThan(1);
    // The second release's own types made this complaint about its example.
    const known = /^library\.md\.js\(19,77\).*'result\.deviation' is possibly 'undefined'\.\n/m;
    expect(compile(Object.fromEntries(programs)).replace(known, '')).toBe('');
  });

  test.each(pages)('run: %s', (name) => {
    const { status, stderr } = runPage(textOf('manual', name), fixture(release, 'examples'));
    expect(status, stderr).toBe(0);
  });
});
