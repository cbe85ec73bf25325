// Bundles the playground into build/dist/playground/, as one flat folder of static files.
import { resolve } from 'node:path';
import { build } from 'vite';

await build({
  configFile: false,
  root: 'src/playground',
  base: './',
  logLevel: 'warn',
  worker: { format: 'es' },
  build: {
    outDir: resolve('build/dist/playground'),
    emptyOutDir: true,
    assetsDir: '',
    modulePreload: false,
    license: { fileName: 'licenses.md' },
  },
});
