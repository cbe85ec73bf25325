// Bundles the playground into build/dist/playground/, as one flat folder of static files.
import { resolve } from 'node:path';
import { build } from 'vite';

await build({
  configFile: false,
  root: 'src/playground',
  base: './',
  logLevel: 'warn',
  // The model always needs the large factor, which the plain filter loads on demand.
  worker: { format: 'es', rolldownOptions: { checks: { ineffectiveDynamicImport: false } } },
  build: {
    outDir: resolve('build/dist/playground'),
    emptyOutDir: true,
    assetsDir: '',
    modulePreload: false,
    license: { fileName: 'licenses.md' },
  },
});
