// Chromium, and a static server on the loopback address.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { chromium } from 'playwright-core';

const onPath = (...names) =>
  process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
export const CHROMIUM = onPath('chromium', 'chromium-browser', 'google-chrome');
export const FIREFOX = onPath('firefox-esr', 'firefox');

export function launch() {
  if (!CHROMIUM) throw new Error('Chromium is not on the PATH');
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });
}

/** A page that lists what went wrong on it, and every address that it asked for. */
export async function watchedPage(browser, options = {}) {
  const page = await browser.newPage(options);
  const [faults, requests] = [[], []];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('request', (request) => requests.push(request.url()));
  return { page, faults, requests };
}

export const ISOLATED = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

export async function serve(folder, headers = {}) {
  const posted = [];
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') posted.push(await text(request));
    const file = join(folder, new URL(request.url, 'http://127.0.0.1').pathname);
    const type = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.json': 'application/json' }[
      extname(file)
    ];
    const found = type && existsSync(file);
    response
      .writeHead(found ? 200 : 404, { ...headers, 'Content-Type': type ?? 'text/plain' })
      .end(found ? readFileSync(file) : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    posted,
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
}
