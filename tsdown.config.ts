import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: { index: 'src/index.ts', analysis: 'src/analysis/index.ts', io: 'src/io/index.ts', cli: 'src/cli/main.ts' },
  // scripts/build.js moves the finished build to dist/.
  outDir: 'build/dist',
  platform: 'neutral',
  // The core and the analysis stand alone, so that a plain <script type="module"> can import them.
  deps: {
    alwaysBundle: [/^@assemblyscript\/loader/, /^pure-rand/, /^d3-random/],
    neverBundle: [/^node:/],
    onlyBundle: false,
  },
  // A page that serves these files finds the worker beside the chunk that holds its text.
  outputOptions: { chunkFileNames: ({ name }) => (name === 'worker-text' ? '[name].js' : '[name]-[hash].js') },
  copy: ['build/worker/worker.js'],
  minify: true,
  dts: true,
  logLevel: 'warn',
});
