// Bundles the engine of the Python package, with all that it imports, into python/src/dirac_sp/engine/.
import { build } from 'tsdown';

await build({
  config: false,
  entry: { main: 'src/cli/bridge/main.ts' },
  outDir: 'python/src/dirac_sp/engine',
  platform: 'node',
  // linkedom draws on a canvas only if that package is there.
  deps: { alwaysBundle: [/^(?!node:|canvas$)/], neverBundle: ['canvas'], onlyBundle: false },
  // Deno knows Node's modules only by their prefixed names.
  nodeProtocol: true,
  minify: true,
  dts: false,
  logLevel: 'error',
});
