// The built package on other runtimes: two threads, a gzip round trip, and the golden values.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, FIREFOX, ISOLATED, launch, serve } from '../support/browser.ts';
import { COMMAND, lacks, ROOT, runtime, scratch } from '../support/command.ts';
import { golden } from '../support/data.ts';
import { distance, flat } from '../support/dense.ts';

const GOLDEN = golden('ngf60');
const PROGRAM = `import * as core from 'dirac-sp';
import * as io from 'dirac-sp/io';
import { use } from './use.js';
const run = () => use(core, io, ${JSON.stringify(GOLDEN)});`;

function project(files) {
  const workspace = scratch({
    'package.json': '{ "type": "module", "dependencies": { "dirac-sp": "*" } }',
    'use.js': readFileSync(join(ROOT, 'test', 'package', 'use.js')),
    ...files,
  });
  mkdirSync(join(workspace.folder, 'node_modules'));
  symlinkSync(ROOT, join(workspace.folder, 'node_modules', 'dirac-sp'));
  return workspace;
}

function check({ warnings, signals, fitted, error }) {
  expect([error, warnings, signals?.length, fitted]).toEqual([undefined, [], 3, true]);
  for (const values of signals) expect(distance(values, flat(GOLDEN.sectors[0].fixed[0].signal))).toBeLessThan(1e-7);
}

for (const [name, program, ...flags] of [
  ['this Node', process.execPath],
  ['the newest Node', runtime('node/bin/node')],
  ['Bun', runtime('node_modules/.bin/bun')],
  ['Deno', runtime('node_modules/.bin/deno'), 'run', '--allow-all'],
]) {
  test.skipIf(!program)(name, () => {
    const { exec, ok } = project({ 'main.js': `${PROGRAM} console.log(JSON.stringify(await run()));` });
    check(JSON.parse(exec(program, ...flags, 'main.js')));
    const command = (line) => exec(program, ...flags, COMMAND, ...line.split(' '));
    ok('generate ngf --node-count 300 -o ngf.csv');
    command('generate noise ngf.csv --alpha 1 --count 3 -o in.csv.gz');
    command('denoise in.csv.gz --tau 3 --mass 1 --threads 2 -o out.csv.gz');
    expect(command('info out.csv.gz')).toMatch(/^300 nodes.*3 signals/s);
  });
}

test.skipIf(!runtime('node_modules/.bin/jest'))('under Jest, whose arrays belong to another realm', () => {
  const { exec, text } = project({
    'a.test.js': `${PROGRAM} import { writeFileSync } from 'node:fs';
      test('runs', async () => writeFileSync('result.json', JSON.stringify(await run())), 60000);`,
  });
  exec('node', '--experimental-vm-modules', runtime('node_modules/.bin/jest'), '--transform', '{}');
  check(JSON.parse(text('result.json')));
});

/** Keeps Firefox from calling home. */
const QUIET = [
  'network.captive-portal-service.enabled',
  'network.connectivity-service.enabled',
  'datareporting.policy.dataSubmissionEnabled',
  'app.normandy.enabled',
];

const BROWSERS = {
  async Chromium(url) {
    const browser = await launch();
    onTestFinished(() => browser.close());
    await (await browser.newPage()).goto(url);
  },
  Firefox(url) {
    const { folder } = scratch({ 'user.js': QUIET.map((key) => `user_pref("${key}", false);\n`).join('') });
    const env = { ...process.env, HOME: folder };
    const child = spawn(FIREFOX, ['--headless', '--no-remote', '--profile', folder, url], {
      stdio: 'ignore',
      env,
      detached: true,
    });
    onTestFinished(async () => {
      process.kill(-child.pid, 'SIGKILL');
      await once(child, 'exit');
    });
  },
};

for (const [name, found] of Object.entries({ Chromium: CHROMIUM, Firefox: FIREFOX })) {
  test.skipIf(lacks(found))(name, async () => {
    const { folder } = project({
      'index.html': '<script type="module" src="main.js"></script>',
      'main.js': `${PROGRAM} run().catch((error) => ({ error: String(error) })).then((result) => fetch('/', { method: 'POST', body: JSON.stringify(result) }));`,
    });
    await build({ root: folder, configFile: false, logLevel: 'silent' });
    const { url, close, posted } = await serve(join(folder, 'dist'), ISOLATED);
    onTestFinished(close);
    await BROWSERS[name](`${url}/index.html`);
    await expect.poll(() => posted.length, { timeout: 90_000 }).toBe(1);
    check(JSON.parse(posted[0]));
  });
}
