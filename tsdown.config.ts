import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: { index: 'src/index.ts' },
  platform: 'neutral',
  // The core stands alone, so that a plain <script type="module"> can import it.
  deps: { alwaysBundle: [/^@assemblyscript\/loader/, /^pure-rand/], neverBundle: [/^node:/], onlyBundle: false },
  dts: true,
  logLevel: 'warn',
});
