import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: { index: 'src/index.ts', analysis: 'src/analysis/index.ts', io: 'src/io/index.ts', cli: 'src/cli/main.ts' },
  // scripts/build.js moves the finished build to dist/.
  outDir: 'build/dist',
  platform: 'neutral',
  // The core and the analysis stand alone, so that a plain <script type="module"> can import them.
  deps: {
    alwaysBundle: [
      /^@assemblyscript\/loader/,
      /^pure-rand/,
      /^d3-random/,
      /^delaunator/,
      /^robust-predicates/,
      /^flat(?:bush|queue)/,
    ],
    neverBundle: [/^node:/],
    onlyBundle: false,
  },
  outputOptions: {
    // A page that serves these files finds the worker beside the chunk that holds its text.
    chunkFileNames: ({ name }) => (name === 'worker-text' ? '[name].js' : '[name]-[hash].js'),
    // All that the core imports at once is one file, which takes fewer requests and compresses better than a dozen.
    codeSplitting: { groups: [{ name: 'core', test: /src[\\/]index\.ts$/ }] },
  },
  checks: { pluginTimings: false },
  copy: ['build/worker/worker.js'],
  minify: true,
  dts: true,
  logLevel: 'warn',
});
