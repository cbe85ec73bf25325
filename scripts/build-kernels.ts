// Compiles assembly/ and embeds each module, with its types, in src/wasm/generated/. Usage: build-kernels.ts [MODULE]
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const MODULES = {
  kernels: 'assembly/index.ts',
  'factor-kernels': 'assembly/factor/index.ts',
  'fit-kernels': 'assembly/fit/index.ts',
  'wide-kernels': 'assembly/wide/index.ts',
  'series-kernels': 'assembly/series/index.ts',
  'layout-kernels': 'assembly/layout/index.ts',
};

const sources = readdirSync('assembly', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => readFileSync(`assembly/${name}`, 'utf8'))
  .join('\n');
// Types are looked up by name, across all modules.
const exported = [...sources.matchAll(/^export \w+ (\w+)[ (:]/gm)].map(([, name]) => name);
const twice = exported.find((name, at) => exported.indexOf(name) < at);
if (twice) throw new Error(`assembly/ exports ${twice} twice`);

/** Each @unmanaged class's fields, in order. Every field takes four bytes. */
const structures = new Map(
  [...sources.matchAll(/^@unmanaged\nexport class (\w+) \{\n([^}]*)\}/gm)].map(([, name, body]) => [
    name,
    [...body.matchAll(/^ {2}(\w+): (\w+);/gm)].map(([, field, type]) => ({ field, type })),
  ]),
);
const TYPES: Record<string, string> = { bool: 'boolean', void: 'void', usize: 'Address' };
const typeOf = (type: string): string => (structures.has(type) ? `Pointer<'${type}'>` : (TYPES[type] ?? 'number'));

function signatureOf(name: string): string {
  const [, parameters, result] = new RegExp(`export function ${name}\\(([^)]*)\\): (\\w+)`).exec(sources) ?? [];
  const typed = [...parameters.matchAll(/(\w+): (\w+)/g)].map(([, parameter, type]) => `${parameter}: ${typeOf(type)}`);
  return `  ${name}(${typed.join(', ')}): ${typeOf(result)};`;
}

/** Writes bytes as src/wasm/loader.ts reads them. */
function spell(bytes: Buffer): { alphabet: number[]; text: string } {
  const counts = new Int32Array(256);
  for (const byte of bytes) counts[byte]++;
  const alphabet = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const letterOf = (rank: number): string => '#'.repeat(rank / 88) + String.fromCharCode(39 + (rank % 88));
  return { alphabet, text: Array.from(bytes, (byte) => letterOf(alphabet.indexOf(byte))).join('') };
}

function write(name: string, lines: string[]): void {
  mkdirSync('src/wasm/generated', { recursive: true });
  writeFileSync(`src/wasm/generated/${name}.ts`, `// Written by scripts/build-kernels.ts.\n${lines.join('\n')}\n`);
}

for (const [name, entry] of Object.entries(MODULES).filter(([name]) => name === (process.argv[2] ?? name))) {
  const files = ['--outFile', `build/${name}.wasm`, '--textFile', `build/${name}.wat`];
  const { error } = await asc.main([entry, ...files], { stdout: process.stdout, stderr: process.stderr });
  if (error) throw error;
  if (/^ \((data|global) /m.test(readFileSync(`build/${name}.wat`, 'utf8'))) {
    throw new Error(`${entry} holds static data, which each worker would overwrite`);
  }
  const bytes = readFileSync(`build/${name}.wasm`);
  const memoryImport = '\x03env\x06memory\x02';
  const signatures = WebAssembly.Module.exports(new WebAssembly.Module(bytes)).map((one) => signatureOf(one.name));
  write(name, [
    `import type { Address } from '../address.ts';`,
    `import type { Pointer } from './structures.ts';`,
    `export interface Kernels {\n${signatures.join('\n')}\n}`,
    `export const CODE = ${JSON.stringify({ limitsAt: bytes.indexOf(memoryImport) + memoryImport.length, ...spell(bytes) })};`,
  ]);
}

// The codes and sizes that both languages use are declared once, in assembly/.
write('constants', [
  ...[...sources.matchAll(/^export const (\w+)(?:: \w+)? = (-?\d+);/gm)].map(
    ([, name, value]) => `export const ${name} = ${value};`,
  ),
  ...[...sources.matchAll(/^export enum (\w+) \{ (.*) \}/gm)].map(
    ([, name, members]) =>
      `export const ${name} = { ${members.split(', ').map((member, k) => (member.includes('=') ? member.replace(' =', ':') : `${member}: ${k}`))} } as const;`,
  ),
]);

const named = [...structures];
write('structures', [
  `import type { Address } from '../address.ts';`,
  'export type Pointer<Name> = Address & { readonly structure: Name };',
  `export interface Structures {`,
  ...named.map(
    ([name, all]) => `  ${name}: { ${all.map(({ field, type }) => `${field}: ${typeOf(type)}`).join('; ')} };`,
  ),
  '}',
  `export const FIELDS: Record<keyof Structures, string[]> = ${JSON.stringify(Object.fromEntries(named.map(([name, all]) => [name, all.map(({ field }) => field)])))};`,
]);
