// Chromium against Node on the whole job, and the playground's answer to a drag at 10⁵ simplices.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { duration, median, printHeader, printRow, ratio } from './measure.ts';

const DIST = join(import.meta.dirname, '..', 'dist');
/** The same text runs on both sides. It returns a function that times one job. */
const JOB = `(async (lib, analysis) => {
  const { nodeCount, links, triangles } = lib.generateNgf({ nodeCount: 1e5, seed: 1 });
  const complex = lib.SimplicialComplex.from({ nodeCount, links, triangles });
  const signal = analysis.addSignals(await analysis.generateBand(complex), await analysis.generateNoise(complex, { alpha: 0.6 }));
  return async () => {
    const start = performance.now();
    await lib.denoise(lib.SimplicialComplex.from({ nodeCount, links, triangles }), signal, { tau: 10, sector: 1, threads: 1 });
    return (performance.now() - start) / 1000;
  };
})`;
/** From the slider's event to the frame after the new picture. */
const DRAG = `(async (id, value) => {
  const start = performance.now();
  Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event('input', { bubbles: true }));
  while (document.body.dataset.state === 'busy') await new Promise((resolve) => setTimeout(resolve));
  await new Promise(requestAnimationFrame);
  return (performance.now() - start) / 1000;
})`;

const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] }).catch(() => {
  console.error(`${executablePath} is absent (Debian: apt install chromium; or set CHROMIUM).`);
  process.exit(1);
});
const server = spawn(process.execPath, [join(DIST, 'cli.js'), 'playground', '--port', '0']);
const url = String((await once(server.stdout, 'data'))[0]).trim();
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  await page.route('**/dist/*', (route) =>
    route.fulfill({ path: join(DIST, route.request().url().replace(/.*\//, '')) }),
  );
  await page.goto(url);
  const ready = (): Promise<unknown> => page.waitForSelector('body[data-state=ready]', { timeout: 120_000 });
  await ready();
  await page.evaluate(
    `(async () => { globalThis.job = await ${JOB}(await import('/dist/index.js'), await import('/dist/analysis.js')); })()`,
  );
  const job = await new Function(`return ${JOB}`)()(
    await import(join(DIST, 'index.js')),
    await import(join(DIST, 'analysis.js')),
  );
  const [inNode, inPage]: number[][] = [[], []];
  for (let round = 0; round < 21; round++) {
    inNode.push(await job());
    inPage.push(await page.evaluate<number>('job()'));
  }
  const share = median(inPage) / median(inNode);
  printHeader('The whole job, NGF of 100,000 nodes', 'Node', `Chromium ${browser.version().split('.')[0]}`, 'Ratio');
  printRow(duration(median(inNode)), duration(median(inPage)), ratio(share));

  printHeader(
    'The playground at 100,000 simplices, with no GPU: 40 moves of m and τ',
    'Complex',
    'Sector',
    'Median',
    'Slowest',
  );
  for (const [kind, nodes] of [
    ['ngf', '25000'],
    ['mesh', '17000'],
  ]) {
    await page.selectOption('#complex', kind);
    await page.fill('#node-count', nodes);
    await page.keyboard.press('Tab');
    await ready();
    for (const sector of ['1', '2']) {
      await page.selectOption('#sector', sector);
      await ready();
      const times: number[] = [];
      for (let k = 0; k < 20; k++)
        times.push(
          await page.evaluate<number>(`${DRAG}('mass', ${0.1 * k})`),
          await page.evaluate<number>(`${DRAG}('tau', ${k / 4 - 1.75})`),
        );
      printRow(kind, sector, duration(median(times)), duration(Math.max(...times)));
    }
  }
} finally {
  server.kill();
  await browser.close();
}
