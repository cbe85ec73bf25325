// A command that is told to stop leaves no file, and does not report success.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { describe, expect, onTestFinished, test } from 'vitest';
import { COMMAND, scratch, works } from '../support/command.ts';

const FLOWS = 'from,to,flow\na,b,1\nb,c,2\n';
/** It writes its table under a hidden name, and then waits for ever for a reader of the pipe. */
const STALLED = 'denoise --links in.csv --tau 1 -o out.csv --details pipe.csv';

function start(line, wrapper = [], limits = '') {
  const workspace = scratch({ 'in.csv': FLOWS });
  workspace.exec('mkfifo', 'pipe.csv');
  const words = [...wrapper, process.execPath, COMMAND, ...line.split(' ')];
  const child = spawn('bash', ['-c', `ulimit -c 0; ${limits} exec "$@"`, 'bash', ...words], { cwd: workspace.folder });
  onTestFinished(() => child.kill('SIGKILL'));
  const writing = () => workspace.list().some((name) => name.endsWith('.partial'));
  return {
    ...workspace,
    child,
    untilWriting: () => expect.poll(writing, { timeout: 60_000, interval: 10 }).toBe(true),
    ending: async () => {
      await expect.poll(() => child.exitCode ?? child.signalCode, { timeout: 20_000, interval: 10 }).not.toBe(null);
      return [child.exitCode ?? child.signalCode, workspace.list()];
    },
  };
}

const INPUTS = ['in.csv', 'pipe.csv'];

test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGXCPU', 'SIGUSR2', 'SIGALRM', 'SIGVTALRM', 'SIGABRT'])(
  '%s ends the command and removes its partial file',
  async (signal) => {
    const { child, untilWriting, ending } = start(STALLED);
    await untilWriting();
    child.kill(signal);
    expect(await ending()).toEqual([signal, INPUTS]);
  },
);

test.skipIf(process.platform !== 'linux')('under ulimit -v, the restarted command gets the signal', async () => {
  const { child, untilWriting, ending } = start(STALLED, [], 'ulimit -v 8000000;');
  await untilWriting();
  child.kill('SIGXCPU');
  expect(await ending()).toEqual(['SIGXCPU', INPUTS]);
});

test('a limit on the size of files is an error, and leaves none', async () => {
  const { ending } = start('generate ngf --node-count 5000 -o out.csv', [], 'ulimit -f 8;');
  expect(await ending()).toEqual([1, INPUTS]);
});

// A new namespace of process ids is what a container gives its command. Some hosts do not let a user make one.
const CONTAINER = ['unshare', '--user', '--map-root-user', '--pid', '--fork', '--kill-child'];

describe.skipIf(!works(...CONTAINER, 'true'))('as process 1', () => {
  const send = ({ pid }, signal) =>
    process.kill(Number.parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'), 10), signal);

  test.each(['SIGTERM', 'SIGINT'])('%s ends the command with the code that a shell would give', async (signal) => {
    const { child, untilWriting, ending } = start(STALLED, CONTAINER);
    await untilWriting();
    send(child, signal);
    expect(await ending()).toEqual([128 + constants.signals[signal], INPUTS]);
  });

  test('SIGTERM also ends a command that has no file open', async () => {
    const { child, ending } = start('playground --port 0', CONTAINER);
    await once(child.stdout, 'data');
    send(child, 'SIGTERM');
    expect(await ending()).toEqual([143, INPUTS]);
  });

  test('the command reads its input, writes its result and keeps its exit codes', () => {
    const { spawn, ok } = scratch();
    const run = (line) => spawn(CONTAINER[0], [...CONTAINER.slice(1), 'node', COMMAND, ...line.split(' ')], FLOWS);
    const line = 'denoise --links - --tau 1';
    expect(run(line)).toMatchObject({ status: 0, stdout: ok(line, FLOWS) });
    expect(run('denoise --links - --tau x').status).toBe(2);
  });
});
