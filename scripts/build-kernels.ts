// Compiles assembly/ and embeds the module, with its types, in src/wasm/generated/.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

for (const target of ['private', 'shared']) {
  const { error } = await asc.main(['--target', target], { stdout: process.stdout, stderr: process.stderr });
  if (error) throw error;
}

// The two builds differ in one byte, the flag that marks the imported memory as shared, so only one is embedded.
const plain = readFileSync('build/kernels.wasm');
const shared = readFileSync('build/kernels-shared.wasm');
const differences = [...plain.keys()].filter((at) => plain[at] !== shared[at]);
if (plain.length !== shared.length || differences.length !== 1) {
  throw new Error(`the shared and private builds differ in ${differences.length} bytes; expected 1`);
}
if (/^ \((data|global) /m.test(readFileSync('build/kernels.wat', 'utf8'))) {
  throw new Error('the kernels hold static data, which each worker would overwrite');
}

const signatures = [...readFileSync('build/kernels.d.ts', 'utf8').matchAll(/^ {2}export function (.*)$/gm)];
mkdirSync('src/wasm/generated', { recursive: true });
writeFileSync(
  'src/wasm/generated/kernels.ts',
  `// Written by scripts/build-kernels.ts.
export interface Kernels {
${signatures.map((match) => `  ${match[1]}`).join('\n')}
}
export const SHARED_FLAG = { at: ${differences[0]}, value: ${shared[differences[0]]} };
// Hexadecimal text gzips a sixth smaller than base64.
export const KERNELS_HEX: string = '${plain.toString('hex')}';
`,
);
