// What was released stays: the exports, their types, the flags, and the files that users have stored.
// A snapshot may gain lines. It must not lose or change one.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { makeProgram } from '../src/cli/program.ts';
import { writeDataset } from '../src/io/index.ts';
import { ROOT, scratch } from './support/command.ts';
import { fixture } from './support/data.ts';
import { read, rowsOf } from './support/files.ts';

test('the exported types, each with a doc comment', async () => {
  const entries = ['index', 'analysis', 'io'].map((name) => join(ROOT, 'dist', `${name}.d.ts`));
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const exported = entries.flatMap((entry) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
      .map((alias) => [entry, alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias]),
  );
  expect(
    exported.filter(([, symbol]) => symbol.getDocumentationComment(checker).length === 0).map(([, { name }]) => name),
  ).toEqual([]);
  const declarations = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.startsWith(join(ROOT, 'dist')))
    .flatMap((file) =>
      file.statements
        .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
        .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, file)),
    );
  const names = exported.map(([entry, { name }]) => `${entry.match(/(\w+)\.d\.ts$/)[1]}: ${name}`);
  await expect(`${[...names.sort(), ...declarations.sort()].join('\n')}\n`).toMatchFileSnapshot(
    fixture('interface', 'types.txt'),
  );
});

test('the flags', async () => {
  const linesOf = (command, path) => [
    ...command.options.map(
      ({ flags, argChoices }) => `${path} ${flags}${argChoices ? ` ${argChoices.join(' ')}` : ''}`,
    ),
    ...command.commands.flatMap((child) => linesOf(child, `${path} ${child.name()}`)),
  ];
  await expect(`${linesOf(makeProgram(), 'dirac-sp').sort().join('\n')}\n`).toMatchFileSnapshot(
    fixture('interface', 'flags.txt'),
  );
});

const TABLE = readFileSync(fixture('formats', 'table-1.csv'));

test.each(['csv', 'json', 'npz'])('a stored table in .%s reads whole, and is written the same', async (format) => {
  const bytes = readFileSync(fixture('formats', `table-1.${format}`));
  const dataset = await read('table', bytes);
  expect(dataset.signals.map(({ name }) => name)).toEqual(['monday', '=tuesday']);
  expect(rowsOf(dataset).sort()).toEqual(
    [
      ['Zoë', 0.25, -0],
      ['b, 2 Zoë', -1.5, 1e-300],
      ['=c', 0.1 + 0.2, Number.NaN],
      ['Zoë b, 2 =c', 0.125, 12345678901234567e3],
      ['b, 2', 1, 2],
      ['b, 2 =c', 3, 4],
      ['Zoë =c', 5, 6],
    ].sort(),
  );
  if (format !== 'npz') expect(Buffer.from(await writeDataset(dataset, { format })).toString()).toBe(bytes.toString());
});

test('a summary still has every field of format version 1', () => {
  const { ok, text } = scratch({ 'in.csv': TABLE });
  ok('denoise in.csv --value-columns monday --tau 2 --summary run.json');
  const stored = JSON.parse(readFileSync(fixture('formats', 'summary-1.json'), 'utf8'), (key, value) =>
    key === 'seconds' ? expect.any(Number) : typeof value === 'number' ? expect.closeTo(value, 7) : value,
  );
  expect(JSON.parse(text('run.json'))).toMatchObject(stored);
});
