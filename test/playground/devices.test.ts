// Reports on paper, on a phone and in the dark, in both browsers. Puppeteer drives them, as it can drive a stock Firefox.
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, FIREFOX } from '../support/browser.ts';
import { lacks, ROOT, scratch, works } from '../support/command.ts';

const town = (name) => join(ROOT, 'examples', 'data', `town-${name}.csv`);
const settled = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 100))));

/** The box round the pixels of a binary PPM that pass a test: left, top, right and bottom. */
function boxOf(ppm, passes) {
  const [head, width] = /^P6\s(\d+)\s\d+\s255\s/.exec(ppm.toString('latin1', 0, 30));
  const box = [1e9, 1e9, 0, 0];
  for (let at = head.length, pixel = 0; at < ppm.length; at += 3, pixel++) {
    if (!passes(ppm[at], ppm[at + 1], ppm[at + 2])) continue;
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
  }
  return box;
}

for (const [name, executablePath] of Object.entries({ chrome: CHROMIUM, firefox: FIREFOX }))
  describe.skipIf(lacks(executablePath && works('pdftotext', '-v')))(name, () => {
    let [browser] = [];
    beforeAll(async () => {
      const args = name === 'chrome' ? ['--no-sandbox', '--disable-gpu'] : [];
      browser = await puppeteer.launch({ browser: name, executablePath, args });
    });
    afterAll(() => browser?.close());

    async function openReport(files, command, viewport = { width: 1400, height: 800 }) {
      const [folder, page] = [scratch(files), await browser.newPage()];
      onTestFinished(() => page.close());
      folder.ok([...command, '--report', 'r.html', '-o', 'out.csv']);
      await page.setViewport(viewport);
      await page.goto(`file://${folder.folder}/r.html`);
      await settled(page);
      return { ...folder, page };
    }

    test('on paper, a square stays square, and its ring stays on the faulty link', async () => {
      // A flow runs round a square of 24 links. The third link of its upper side reads far too much.
      const corners = Array.from(
        { length: 24 },
        (_, k) =>
          [
            [k % 6, 6],
            [6, 6 - (k % 6)],
            [6 - (k % 6), 0],
            [0, k % 6],
          ][Math.floor(k / 6)],
      );
      const files = {
        'l.csv': `from,to,q\n${corners.map((_, k) => `n${k},n${(k + 1) % 24},${k === 2 ? 900 : 100 + (k % 3)}\n`).join('')}`,
        'p.csv': `node,x,y\n${corners.map((point, k) => `n${k},${point}\n`).join('')}`,
      };
      const { page, write, exec, bytes } = await openReport(
        files,
        'denoise --links l.csv --positions p.csv --conserved --noise 1'.split(' '),
      );
      await page.addStyleTag({ content: 'body > :not(.map), .key, .side, .bar { display: none !important }' });
      await settled(page);
      write('r.pdf', await page.pdf({ format: 'A4' }));
      exec('pdftoppm', '-r', '100', '-singlefile', 'r.pdf', 'page');
      const [left, top, right, bottom] = boxOf(bytes('page.ppm'), (red, _, blue) => red < 30 && blue > red + 50);
      const ring = boxOf(bytes('page.ppm'), (red, green) => red > 190 && green < 60);
      expect((right - left) / (bottom - top)).toBeCloseTo(1, 1);
      const [x, y] = [left + (2.5 / 6) * (right - left), top + 5];
      expect([ring[0] < x && x < ring[2], ring[1] < y && y < ring[3], ring[2] - ring[0] < 50]).toEqual([
        true,
        true,
        true,
      ]);
    });

    test('on paper, a ranking of 60 is whole', async () => {
      const games = Array.from({ length: 59 }, (_, k) => `team${k},team${k + 1},1\n`).join('');
      const { page, write, exec } = await openReport({ 'g.csv': `from,to,lead\n${games}` }, [
        'decompose',
        '--links',
        'g.csv',
      ]);
      write('r.pdf', await page.pdf({ format: 'A4' }));
      const text = exec('pdftotext', '-layout', 'r.pdf', '-');
      expect([...text.matchAll(/^\s*team\d+ +(\d+) +[−\d]/gm)].map(([, rank]) => Number(rank))).toEqual(
        Array.from({ length: 60 }, (_, k) => k + 1),
      );
    });

    test('a tap keeps its values in view, and a finger pans a zoomed map both ways', async () => {
      const command = ['denoise', '--links', town('roads'), '--positions', town('nodes')];
      const { page } = await openReport({}, command, {
        width: 500,
        height: 800,
        ...(name === 'chrome' && { hasTouch: true }),
      });
      await page.$eval('canvas', (canvas) => canvas.scrollIntoView({ block: 'center' }));
      const centreOf = (selector) =>
        page.$eval(selector, (element) => {
          const { x, y, width, height } = element.getBoundingClientRect();
          return [Math.round(x + width / 2), Math.round(y + height / 2)];
        });
      await page.touchscreen.tap(...(await centreOf('.over circle')));
      await settled(page);
      expect(await page.$eval('.tip', (tip) => !tip.hidden && tip.textContent)).toMatch(/^link C3 → C4Input−1483/);
      await page.$eval('[aria-label="Zoom in"]', (button) => button.click());
      await settled(page);
      const [before, [x, y], scrolled] = [
        await centreOf('.chosen'),
        await centreOf('canvas'),
        await page.evaluate('scrollY'),
      ];
      await page.touchscreen.touchStart(x, y);
      for (let step = 1; step <= 6; step++) await page.touchscreen.touchMove(x + 10 * step, y - 20 * step);
      await page.touchscreen.touchEnd();
      await settled(page);
      const after = await centreOf('.chosen');
      expect([after[0] - before[0], after[1] - before[1], await page.evaluate('scrollY')]).toEqual([
        expect.closeTo(60, -1),
        expect.closeTo(-120, -1),
        scrolled,
      ]);
    });

    test('an arrow between names that run from right to left points at its target', async () => {
      const { page } = await openReport({ 'l.csv': 'from,to,q\nחיפה,עכו,5\n' }, [
        'denoise',
        '--links',
        'l.csv',
        '--tau',
        '1',
      ]);
      const places = await page.$eval('.side tbody button', ({ firstChild: text }) =>
        ['ח', '→', 'ע'].map((letter) => {
          const range = document.createRange();
          range.setStart(text, text.data.indexOf(letter));
          range.setEnd(text, text.data.indexOf(letter) + 1);
          return range.getBoundingClientRect().x;
        }),
      );
      expect(places).toEqual(places.toSorted((a, b) => a - b));
    });

    test.runIf(name === 'chrome')('the dark theme is for the screen alone', async () => {
      const { page } = await openReport({ 'l.csv': 'a,b,1\n' }, ['denoise', '--links', 'l.csv', '--tau', '1']);
      const paper = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
      const session = await page.createCDPSession();
      const seen = [];
      for (const media of ['screen', 'print']) {
        await session.send('Emulation.setEmulatedMedia', {
          media,
          features: [{ name: 'prefers-color-scheme', value: 'dark' }],
        });
        seen.push(await paper());
      }
      expect(seen).toEqual(['rgb(20, 20, 20)', 'rgb(255, 255, 255)']);
    });
  });
