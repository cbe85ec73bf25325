// Bundles the programs that travel as text: the worker's, and those in reports.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'tsdown';

async function bundle(name: string, entry: string): Promise<string> {
  await build({
    config: false,
    entry: { [name]: entry },
    outDir: `build/${name}`,
    format: 'iife',
    platform: 'browser',
    outputOptions: { entryFileNames: `${name}.js` },
    deps: { alwaysBundle: [/./], onlyBundle: false },
    minify: true,
    dts: false,
    logLevel: 'error',
  });
  return readFileSync(`build/${name}/${name}.js`, 'utf8');
}

function write(path: string, ...lines: string[]): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `// Written by scripts/build-scripts.ts.\n${lines.join('\n')}\n`);
}

write(
  'src/parallel/generated/worker-text.ts',
  `export const WORKER_TEXT: string = ${JSON.stringify(await bundle('worker', 'src/parallel/worker.ts'))};`,
  'export const WORKER_TEXT_URL: string | undefined = import.meta.url;',
);

for (const [name, entry] of [
  ['report', 'script'],
  ['series', 'series-script'],
]) {
  const text = await bundle(name, `src/view/report/${entry}.ts`);
  if (/<\/script|<!--/i.test(text)) throw new Error("the report's script would end its own element");
  const script = { text, hash: createHash('sha256').update(text).digest('base64') };
  write(
    `src/view/generated/${name}-script.ts`,
    `export const ${name.toUpperCase()}_SCRIPT: Record<'text' | 'hash', string> = ${JSON.stringify(script)};`,
  );
}
