// dirac-sp playground: serves the built page's own files, and nothing else, on the loopback address.
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { checkNumber, wholeFrom } from '../../checks.ts';
import { DiracError } from '../../errors.ts';
import { systemFault } from '../files/inputs.ts';
import { number, withExamples } from '../flags.ts';
import { say } from '../terminal.ts';

const USUAL_PORT = 8642;
const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** The build puts the page beside the command. */
const folder = join(import.meta.dirname, 'playground');

async function serve(port: number | undefined): Promise<void> {
  // Requests are looked up in this table, and never touch the file system.
  const files = new Map(readdirSync(folder).map((name) => [`/${name}`, readFileSync(join(folder, name))]));
  const server = createServer((request, response) => {
    const path = (request.url ?? '').replace(/\?.*/, '').replace(/^\/$/, '/index.html');
    const body = files.get(path);
    const status = request.method !== 'GET' && request.method !== 'HEAD' ? 405 : body ? 200 : 404;
    response.writeHead(status, {
      'Content-Type': `${(status === 200 && TYPES[extname(path)]) || 'text/plain'}; charset=utf-8`,
      'X-Content-Type-Options': 'nosniff',
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
    });
    response.end(status === 200 ? body : response.statusMessage);
  });
  const listen = (at: number): Promise<unknown> => once(server.listen(at, '127.0.0.1'), 'listening');
  await listen(port ?? USUAL_PORT).catch((error: unknown) => {
    if (port === undefined) return listen(0);
    throw systemFault(`port ${port}`, 'listen on', error);
  });
  process.stdout.write(`http://127.0.0.1:${(server.address() as AddressInfo).port}/\n`);
  say('Open this address in a browser. Your files stay in that browser. Ctrl-C stops the server.');
}

function copy(target: string): void {
  try {
    if (existsSync(target) && readdirSync(target).length > 0)
      throw new DiracError('invalid-option', `${target} is not empty; expected a new folder`);
    cpSync(folder, target, { recursive: true });
  } catch (error) {
    throw systemFault(target, 'write', error);
  }
  say(`Wrote the page to ${target}. Any static web server can host it.`);
}

export function addPlayground(program: Command): void {
  const command = program
    .command('playground')
    .description('try the filters in a browser')
    .option('--port <number>', `default: ${USUAL_PORT}, or any free one`, number)
    .addOption(new Option('-o, --output <folder>', 'copy the static page there, and serve nothing').conflicts('port'))
    .action(({ port, output }: { port?: number; output?: string }) =>
      output === undefined
        ? serve(port === undefined ? port : checkNumber('--port', port, wholeFrom(0, 65535)))
        : copy(output),
    );
  withExamples(command, 'playground', 'playground -o site');
}
