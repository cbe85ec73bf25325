// The examples, in Chromium, against the golden values.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { fit } from '../../src/index.ts';
import { CHROMIUM, ISOLATED, launch, serve, watchedPage } from '../support/browser.ts';
import { installPackage, lacks, ROOT, scratch } from '../support/command.ts';
import { golden } from '../support/data.ts';
import { distance, flat } from '../support/dense.ts';
import { measured, onLinks, traffic } from '../support/series.ts';

const STRICT = { 'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src data:" };
const { nodeCount, links, triangles, sectors } = golden('ngf60');

describe.skipIf(lacks(CHROMIUM))('in Chromium', () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());

  async function check(url, isolated) {
    for (const [k, threads, solver] of [
      [0, 1, 'auto'],
      [0, 2, 'cg'],
      [1, 2, 'chebyshev'],
    ]) {
      const { tau, initialMass, eta, delta, masses, signal } = sectors[k].learned[0];
      const options = {
        tau,
        initialMass: initialMass ?? undefined,
        eta,
        delta,
        threads,
        solver,
        sector: solver === 'cg' ? 1 : undefined,
      };
      const { page, faults } = await watchedPage(browser);
      await page.route('**/input.json', (route) =>
        route.fulfill({ json: { complex: { nodeCount, links, triangles }, signal: sectors[k].projection, options } }),
      );
      await page.goto(url);
      await expect.poll(async () => faults[0] ?? (await page.textContent('output')), { timeout: 30_000 }).not.toBe('');
      expect(faults).toEqual([]);
      const result = JSON.parse(await page.textContent('output'));
      expect(distance(Object.values(result.signal).flatMap(Object.values), flat(signal))).toBeLessThan(1e-7);
      expect(distance(result.sectors[k].masses, masses)).toBeLessThan(1e-7);
      expect(result.warnings).toEqual(
        threads > 1 && !isolated ? [expect.stringMatching(/cross-origin isolation/)] : [],
      );
      await page.close();
    }
  }

  describe.each([false, true])('isolated: %s', (isolated) => {
    const headers = isolated ? ISOLATED : {};
    const served = async (folder, more) => {
      const { url, close } = await serve(folder, { ...headers, ...more });
      onTestFinished(close);
      return url;
    };

    test.each(['script', 'worker'])('%s.html, under a strict policy', async (name) =>
      check(`${await served(ROOT, STRICT)}/examples/page/${name}.html`, isolated),
    );

    test('a batch on two workers', async () => {
      const { page, faults } = await watchedPage(browser);
      await page.goto(`${await served(ROOT, STRICT)}/examples/page/script.html`);
      const [{ projection, fixed }] = sectors;
      const call = JSON.stringify([
        { nodeCount, links, triangles },
        Array(5).fill(projection),
        { tau: fixed[0].tau, mass: fixed[0].mass, threads: 2 },
      ]);
      const last = await page.evaluate(`import('/dist/index.js').then(async (lib) => {
        const [complex, ...rest] = ${call};
        const { signal, warnings } = (await lib.denoiseMany(lib.SimplicialComplex.from(complex), ...rest))[4];
        return { warnings, values: Object.values(signal).flatMap((values) => [...values]) };
      })`);
      expect([faults, last.warnings]).toEqual([[], []]);
      expect(distance(last.values, flat(fixed[0].signal))).toBeLessThan(1e-7);
    });

    test('a model of a series steps as it does in Node', async () => {
      const { page, faults } = await watchedPage(browser);
      await page.goto(`${await served(ROOT, STRICT)}/examples/page/script.html`);
      const { complex, truth } = traffic(73);
      const series = onLinks(measured(truth, 5));
      const expected = (await fit(complex, series.slice(0, 72), { period: 24 })).step(series[72]).signal.links;
      const found = await page.evaluate(`import('/dist/index.js').then(async (lib) => {
        const [links, series] = ${JSON.stringify([[...complex.links], series])};
        const complex = lib.SimplicialComplex.from({ links: Int32Array.from(links) });
        return [...(await lib.fit(complex, series.slice(0, 72), { period: 24 })).step(series[72]).signal.links];
      })`);
      expect(faults).toEqual([]);
      expect(distance(found, expected)).toBeLessThan(1e-3);
    });

    test('a Vite app, served and built', async () => {
      const { folder } = scratch();
      cpSync(join(ROOT, 'examples', 'vite'), folder, { recursive: true });
      installPackage(folder);
      const config = { root: folder, configFile: false, logLevel: 'silent' };
      const server = await (
        await createServer({ ...config, server: { host: '127.0.0.1', port: 0, headers } })
      ).listen();
      onTestFinished(() => server.close());
      await check(server.resolvedUrls.local[0], isolated);
      await build(config);
      const policy = { 'Content-Security-Policy': `${STRICT['Content-Security-Policy']}; worker-src blob:` };
      await check(`${await served(join(folder, 'dist'), policy)}/index.html`, isolated);
    });
  });
});
