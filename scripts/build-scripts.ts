// Bundles the programs that travel as text: the worker's, and the one in every report.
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

const script = await bundle('report', 'src/view/report/script.ts');
if (/<\/script|<!--/i.test(script)) throw new Error("the report's script would end its own element");
write(
  'src/view/generated/report-script.ts',
  `export const REPORT_SCRIPT: string = ${JSON.stringify(script)};`,
  `export const REPORT_SCRIPT_HASH: string = '${createHash('sha256').update(script).digest('base64')}';`,
);
