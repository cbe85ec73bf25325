// Today's exports, types and flags, so that a change to them shows in a diff. released.test.ts holds what may not change.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.ts';
import { fixture } from '../support/data.ts';
import { flagLines } from '../support/manual.ts';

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
  await expect(`${flagLines().join('\n')}\n`).toMatchFileSnapshot(fixture('interface', 'flags.txt'));
});
