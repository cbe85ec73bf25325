// The playground and reports, as a new user meets them. Any console error fails a test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { denoise } from '../../src/index.ts';
import { CHROMIUM, launch, serve, watchedPage } from '../support/browser.ts';
import { COMMAND, lacks, ROOT, scratch } from '../support/command.ts';
import { gap } from '../support/dense.ts';
import { read } from '../support/files.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
let [server, url] = [];
beforeAll(async () => {
  server = spawn(process.execPath, [COMMAND, 'playground', '--port', '0']);
  url = String((await once(server.stdout, 'data'))[0]).trim();
});
afterAll(() => server.kill());

test('the server has only its own files, on the loopback address', async () => {
  const { hostname, port } = new URL(url);
  const status = async (path, method) =>
    (await once(get({ hostname, port, path, method }), 'response'))[0].resume().statusCode;
  expect(hostname).toBe('127.0.0.1');
  expect([
    await status('/'),
    await status('/../cli.js'),
    await status('/%2e%2e/cli.js'),
    await status('/', 'POST'),
  ]).toEqual([200, 404, 404, 405]);
});

describe.skipIf(lacks(CHROMIUM))('in Chromium', () => {
  let [browser, page, faults, requests] = [];
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());
  beforeEach(async () => {
    ({ page, faults, requests } = await watchedPage(browser, { viewport: { width: 1400, height: 900 } }));
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
    expect(requests.filter((address) => !/^(?:http:\/\/127\.0\.0\.1:|file:|blob:|data:)/.test(address))).toEqual([]);
  });

  const reach = (state) => page.waitForSelector(`body[data-state=${state}]`, { timeout: 60_000 });
  const open = (address = url) => page.goto(address).then(() => reach('ready'));
  const choose = (label, value) =>
    page
      .getByLabel(label)
      .first()
      .selectOption(value)
      .then(() => reach('ready'));
  const picture = () => page.$eval('canvas', (canvas) => canvas.toDataURL());
  const press = (name) => page.getByRole('button', { name }).first().click();
  const tabs = () => page.locator('[aria-label="What the map shows"] button').allInnerTexts();
  const saved = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), press(name)]);
    return readFileSync(await download.path());
  };
  /** Clicks through every layer, and returns how many different pictures they show. */
  async function countPictures() {
    const seen = new Set();
    for (const name of await tabs()) {
      await press(name);
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 300)));
      seen.add(await picture());
    }
    return seen.size;
  }
  const errors = async () =>
    (await page.textContent('#outcome'))
      .match(/[\d.]+/g)
      .slice(0, 2)
      .map(Number);

  test('it opens on the town, whose table points into the map, and decomposes it', async () => {
    await open();
    expect([await tabs(), await countPictures()]).toEqual([['Input', 'Output', 'Change', 'Uncertainty'], 4]);
    await press('Output');
    expect(await page.textContent('.key')).toMatch(/inferred.*outlier.*flow enters.*flow leaves/);
    await press('L6 → L7');
    expect([await page.locator('.over .chosen').count(), await page.textContent('.over')]).toEqual([
      1,
      expect.stringContaining('L6 → L7'),
    ]);
    await press('Fit');
    expect(String(await saved('Save as SVG'))).toMatch(/^<svg.*>Harbour<\/text>.*flow leaves/s);
    expect(String((await saved('Save as PNG')).subarray(1, 4))).toBe('PNG');
    await choose('What to do', 'decompose');
    expect((await tabs()).join()).toMatch(/^Input,Gradient \d+\.\d%,Curl 0\.0%,Harmonic \d+\.\d%,Potential$/);
    expect([await countPictures(), await page.innerText('.side caption')]).toEqual([
      5,
      expect.stringMatching(/^By potential/),
    ]);
    expect(await page.isVisible('#charts')).toBe(false);
  });

  test('every complex, signal and method lowers the error', async () => {
    await open();
    await choose('Complex', 'florentine');
    expect(await page.textContent('#sizes')).toBe('15 nodes, 20 links, 0 triangles');
    for (const [id, value] of [
      ['complex', 'ngf'],
      ['flavor', '1'],
      ['sector', '2'],
      ['complex', 'mesh'],
      ['signal', 'lowest'],
      ['method', 'hodge'],
      ['method', 'wiener'],
      ['signal', 'highest'],
    ]) {
      await page.selectOption(`#${id}`, value);
      await reach('ready');
      const [before, after] = await errors();
      expect(after, value).toBeLessThan(before);
      expect(await page.locator('#charts svg').count()).toBe(3);
    }
  });

  test('by keyboard: the sliders refilter, the map zooms, and the download is the result', async () => {
    await open();
    await choose('Complex', 'mesh');
    const before = await picture();
    await page.focus('#mass');
    await page.keyboard.press('PageUp');
    await reach('ready');
    expect([(await picture()) === before, await page.inputValue('#parameters')]).toEqual([false, 'fixed']);

    await page.keyboard.press('Tab');
    await page.keyboard.press('Tab');
    const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
    const { complex, signals } = await read('table', readFileSync(await download.path()));
    const options = {
      mass: Number(await page.inputValue('#mass')),
      tau: 10 ** Number(await page.inputValue('#tau')),
      sector: 1,
    };
    expect(gap(signals[2].signal, (await denoise(complex, signals[1].signal, options)).signal)).toBeLessThan(1e-7);

    const fitted = await picture();
    await page.focus('canvas');
    await page.keyboard.press('+');
    await expect.poll(async () => (await picture()) === fitted).toBe(false);
    await expect.poll(() => page.innerText('.tip')).toMatch(/(?:node|link) \d+[\s\S]*True[\s\S]*Input[\s\S]*Output/);
    await press('Fit');
    expect((await picture()) === fitted).toBe(true);
    await page.selectOption('#parameters', 'learned');
    await reach('ready');
    expect(await page.textContent('#learning')).not.toContain('in use');
  });

  test('a bad file is explained in place, and can be mended there', async () => {
    await open();
    await page.setInputFiles('#chooser', [
      {
        name: `${MARKUP}.csv`,
        mimeType: 'text/csv',
        buffer: Buffer.from(`from,to,flow\n${MARKUP},b,10\nb,${MARKUP},4\n`),
      },
    ]);
    await reach('failed');
    expect(await page.innerText('#problem')).toMatch(
      /^<img src=x onerror=alert\(1\)>\.csv, line 3.*“Repeated rows: add them up”(?!.*--)/,
    );
    await press('Use these settings');
    await reach('ready');
    await page.hover('#map canvas');
    expect(await page.innerText('.tip')).toMatch(/link <img src=x onerror=alert\(1\)> → b\s+Input\s+6\s/);
    expect(await page.locator('img').count()).toBe(0);
  });

  const upload = async (files, state = 'ready') => {
    const list = Object.entries(files).map(([name, text]) => ({
      name,
      mimeType: 'text/csv',
      buffer: Buffer.from(text),
    }));
    await page.setInputFiles('#chooser', list);
    await page.waitForSelector('body[data-state=busy]', { state: 'attached' });
    await reach(state);
  };
  const rows = (root = '#map') =>
    page.$$eval(`${root} .side tbody tr`, (all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
  const RING = 'id,from,to,flow,street\n1,a,b,10,High\n2,b,c,,=cmd\n3,c,a,10,"Mill, north"\n';

  test("the town's error is measured against its true flows, and the made-up noise does not follow an upload", async () => {
    await open();
    await page.press('#alpha', 'ArrowRight');
    await reach('ready');
    const [before, after] = await errors();
    expect(after).toBeLessThan(before / 3);
    await choose('Complex', 'mesh');
    await upload({ 'bike_paths.csv': RING });
    expect([await page.inputValue('#uploads select'), await page.inputValue('#method')]).toEqual(['links', 'auto']);
    await page.getByLabel('Noise of one value').fill('0.01');
    await page.getByLabel('Flow is conserved').check();
    await reach('ready');
    const lines = String(await saved('The result'))
      .trim()
      .split('\n');
    expect(lines).toEqual([
      'id,from,to,flow,street,output,deviation,status',
      expect.stringMatching(/^1,a,b,10,High,(?:10|9.99).*,observed$/),
      expect.stringMatching(/^2,b,c,,'=cmd,(?:10|9.99).*,inferred$/),
      expect.stringMatching(/^3,c,a,10,"Mill, north",/),
    ]);
    await choose('What to do', 'decompose');
    expect(String(await saved('The ranking'))).toMatch(/^rank,label,potential,group\n1,b,/);
    expect(String(await saved('The parts'))).toMatch(/^source,target,input,gradient,curl,harmonic\na,b,10,/);
  });

  test('no made-up values stand in for an upload, and a corrected file takes the place of the old with its settings', async () => {
    await open();
    await upload({ 'a.csv': 'from,to,flow\na,b,high\nb,c,low\n' }, 'failed');
    expect([await page.innerText('#problem'), await page.isDisabled('#tables button')]).toEqual([
      expect.stringMatching(/a.csv has no column of numbers/),
      true,
    ]);
    await page.getByLabel('Columns of values').fill('flow2');
    await page.keyboard.press('Tab');
    await reach('failed');
    await upload({ 'b.csv': RING });
    expect(await page.locator('#uploads span').allInnerTexts()).toEqual(['b.csv']);
    await page.selectOption('#uploads select', 'complex');
    await reach('ready');
    expect([await page.innerText('#outcome'), await page.inputValue('#signal')]).toEqual(['The network', 'none']);
  });

  test('an empty field gets its value back', async () => {
    await open();
    await choose('Complex', 'ngf');
    await page.fill('#complex-seed', '');
    await page.keyboard.press('Tab');
    await reach('ready');
    expect(await page.inputValue('#complex-seed')).toBe('1');
  });

  test('the table finds, filters and sorts every link, and the map points into it', async () => {
    await open();
    expect(await page.innerText('#map .count span')).toBe('50 of 389 rows.');
    await page.selectOption('#map .finder select', 'inferred');
    expect([(await rows()).length, new Set((await rows()).map((row) => row.at(-1)))]).toEqual([
      46,
      new Set(['inferred']),
    ]);
    await page.selectOption('#map .finder select', '');
    await page.fill('#map .finder input', 'harb');
    expect((await rows()).map(([name]) => name.includes('Harbour'))).toEqual([true, true, true, true]);
    await page.fill('#map .finder input', '');
    await press('Read');
    const read = (await rows()).map((row) => Number(row[1].replace('−', '-')));
    expect([read[0], read]).toEqual([1744, read.toSorted((a, b) => b - a)]);
    expect(String(await saved('Save the values as CSV')).split('\n')).toHaveLength(391);
    await page.press('#map canvas', 'Enter');
    expect(`link ${await page.innerText('tr[aria-current] button')}`).toBe(await page.innerText('#map .tip strong'));
  });

  test('a series has a slider, a chart of the chosen sensor and a table of sensors, as its report has', async () => {
    const { ok, folder } = scratch();
    const data = (name) => join(ROOT, 'examples', 'data', `town-${name}.csv`);
    ok([
      'denoise',
      '--links',
      data('counters'),
      '--id-column',
      'id',
      '--series',
      data('week'),
      '--positions',
      data('nodes'),
      '--report',
      'r.html',
    ]);
    await open();
    await upload(
      Object.fromEntries(['counters', 'week', 'nodes'].map((name) => [`${name}.csv`, readFileSync(data(name))])),
    );
    expect(
      String(await saved('The faults'))
        .trim()
        .split('\n'),
    ).toHaveLength(4);
    for (const root of ['#series', 'body']) {
      if (root === 'body') await page.goto(`file://${folder}/r.html`);
      expect(
        (await rows(root))
          .slice(0, 3)
          .map((row) => row.at(-1))
          .sort(),
      ).toEqual(['dead', 'reversed', 'stuck']);
      await press('A7 → B7');
      expect(await page.innerText('.sensor')).toMatch(/Sensor A7 → B7[\s\S]*dead from 2024-05-07 06:00/);
      const drawn = () => page.$eval('.at canvas', (canvas) => canvas.toDataURL());
      const before = await drawn();
      await page.press('.time input', 'Home');
      expect([await page.innerText('.time output'), (await drawn()) === before]).toEqual(['2024-05-06 00:00', false]);
    }
  });

  test('long work can be cancelled', async () => {
    await open();
    await choose('Complex', 'mesh');
    await page.fill('#node-count', '900000');
    await page.keyboard.press('Tab');
    await page.getByRole('button', { name: 'Cancel' }).click();
    await reach('stopped');
    expect([await page.isVisible('#map canvas'), await page.textContent('#sizes')]).toEqual([
      true,
      expect.stringMatching(/^120 nodes/),
    ]);
    await choose('Complex', 'florentine');
    expect(await page.textContent('#sizes')).toMatch(/^15 nodes/);
  });

  test('a copy works on a plain host, on a narrow screen', async () => {
    const { ok, folder } = scratch();
    ok('playground -o site');
    const host = await serve(folder);
    await page.setViewportSize({ width: 360, height: 700 });
    await open(`${host.url}/site/index.html`);
    host.close();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });

  test('a report shows the run offline, and keeps labels as text', async () => {
    const rows = [`${MARKUP},,,1`, 'b,,,2', `${MARKUP},b,,3`, `${MARKUP},b,</svg>,4`];
    const { run, folder } = scratch({ '<b>.csv': `v0,v1,v2,</title><i>\n${rows.join('\n')}\n` });
    expect(run('denoise <b>.csv --tau 1 --max-iterations 3 --report r.html').status).toBe(3);
    await page.goto(`file://${folder}/r.html`);
    expect(await page.locator('figcaption').allInnerTexts()).toEqual([
      ...[/spectrum/, /spectrum/, /learning/, /learning/].map((pattern) => expect.stringMatching(pattern)),
    ]);
    expect(await page.innerText('body')).toMatch(/<b>\.csv[\s\S]*<\/title><i>: Sector \d did not converge/);
    expect(await page.locator('.over text').allTextContents()).toEqual(
      expect.arrayContaining(['</svg>', `${MARKUP.slice(0, 23)}…`]),
    );
    expect([await page.locator('img, b, i').count(), requests.length, await countPictures()]).toEqual([0, 1, 3]);
  });

  test('a report on a large complex shows images', async () => {
    const { ok, folder, bytes } = scratch();
    ok(
      'denoise --tau 10 --mass 1 --report r.html -o o.npy',
      ok('generate noise --alpha 1', ok('generate ngf --node-count 65000')),
    );
    await page.goto(`file://${folder}/r.html`);
    expect(await page.innerText('body')).toMatch(/the map is an image/);
    expect([await countPictures(), bytes('r.html').length < 1e7]).toEqual([3, true]);
  });

  test('the report of a decomposition has its shares and its ranking', async () => {
    const { ok, folder } = scratch({ 'in.csv': 'from,to,margin\na,b,1\nb,c,1\na,c,1\n' });
    ok('decompose --links in.csv --fill-triangles --report r.html');
    await page.goto(`file://${folder}/r.html`);
    // The curl of (1, 1, 1) is 1, which holds a ninth of its energy.
    expect(await tabs()).toEqual(['Input', 'Gradient 88.9%', 'Curl 11.1%', 'Harmonic 0.0%', 'Potential']);
    expect(await page.locator('.side tbody button').allInnerTexts()).toEqual(['c', 'b', 'a']);
    await press('Loops');
    expect(await page.innerText('.side tbody')).toMatch(/^a → b → c → a\s+1\s*$/);
  });
});
