// Bundles the worker's program, and embeds it as text in src/parallel/generated/.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'tsdown';

await build({
  config: false,
  entry: { worker: 'src/parallel/worker.ts' },
  outDir: 'build/worker',
  format: 'iife',
  platform: 'browser',
  outputOptions: { entryFileNames: 'worker.js' },
  deps: { alwaysBundle: [/./], onlyBundle: false },
  minify: true,
  dts: false,
  logLevel: 'error',
});

mkdirSync('src/parallel/generated', { recursive: true });
writeFileSync(
  'src/parallel/generated/worker-text.ts',
  `// Written by scripts/build-worker.ts.
export const WORKER_TEXT: string = ${JSON.stringify(readFileSync('build/worker/worker.js', 'utf8'))};
export const WORKER_TEXT_URL: string | undefined = import.meta.url;
`,
);
