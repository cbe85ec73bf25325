// What the command does to files, and with the pipes and limits of the place where it runs.
import { chmodSync, lstatSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { COMMAND, ROOT, scratch } from '../support/command.ts';
import { expectFault } from '../support/faults.ts';
import { read, rowsOf } from '../support/files.ts';

const FLOWS = 'from,to,flow\na,b,1\nb,c,2\n';
const shell = ({ spawn }, script) => spawn('bash', ['-c', `dsp() { node ${COMMAND} "$@"; }; ${script}`]);

test('a large .gz output is one member', () => {
  const { ok, bytes } = scratch();
  for (const name of ['a.csv.gz', 'a.csv']) ok(`generate ngf --node-count 150000 -o ${name}`);
  const [zipped, plain] = [bytes('a.csv.gz'), bytes('a.csv')];
  expect(plain.length).toBeGreaterThan(2 ** 22 + 2 ** 20);
  // A member ends with its own size.
  expect([zipped.readUInt32LE(zipped.length - 4), gunzipSync(zipped).equals(plain)]).toEqual([plain.length, true]);
});

test('a gzip file of several members is read whole, and each is checked', async () => {
  const members = ['from,to,flow\na,b', ',1\n', '', 'b,c,2\n'].map((part) => gzipSync(part));
  expect(rowsOf(await read('links', Buffer.concat(members)))).toEqual(rowsOf(await read('links', FLOWS)));
  members[1][members[1].length - 6] ^= 1;
  await expectFault(() => read('links', Buffer.concat(members)), 'invalid-file', /gzip data is damaged/);
});

test('an output keeps its mode, and a symbolic link stays one', () => {
  const workspace = scratch({ 'in.csv': FLOWS, 'old.csv': '' });
  const path = (name) => join(workspace.folder, name);
  chmodSync(path('old.csv'), 0o664);
  symlinkSync('target.csv', path('link.csv'));
  const script = 'umask 022; dsp denoise --links in.csv -o old.csv --output-links link.csv';
  expect(shell(workspace, script).status).toBe(0);
  expect([statSync(path('old.csv')).mode & 0o777, lstatSync(path('link.csv')).isSymbolicLink()]).toEqual([0o664, true]);
  expect(workspace.text('target.csv')).toMatch(/^source,target,flow/);
});

test.each(['2>&-', '2>/dev/full', '2> >(exit)'])('standard error may be %s', (redirection) => {
  const workspace = scratch({ 'in.csv': `${FLOWS}a,b,1\n` });
  expect(shell(workspace, `dsp denoise --links in.csv -o out.csv ${redirection}`).status).toBe(0);
  expect(workspace.text('out.csv')).toMatch(/a,b,,1/);
});

test('--signals takes a pipe and a .npy.gz, and leaves no copy behind', () => {
  const workspace = scratch();
  const { status, stderr } = shell(
    workspace,
    `set -e; mkdir tmp; export TMPDIR=$PWD/tmp
    dsp generate ngf --node-count 30 -o ngf.csv
    for name in in.npy in.npy.gz; do dsp generate noise ngf.csv --alpha 1 --count 3 -o $name; done
    run() { dsp denoise ngf.csv --tau 2 --mass 1 --format npy --signals "$@"; }
    run in.npy > expected
    run in.npy.gz | cmp - expected; run <(cat in.npy) | cmp - expected; cat in.npy.gz | run - | cmp - expected
    head -c 200 in.npy.gz | run - || rmdir tmp`,
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/gzip data is damaged/)]);
});

test.skipIf(process.platform !== 'linux').each([4, 8, 14])('the command works under ulimit -v of %i GB', (limit) => {
  const workspace = scratch();
  workspace.ok('generate ngf --node-count 200 -o ngf.csv');
  workspace.ok('generate band ngf.csv --alpha 0.6 --count 3 -o in.csv.gz');
  const { status, stdout, stderr } = shell(
    workspace,
    `ulimit -v ${limit}000000; dsp denoise <(cat in.csv.gz) --threads 2`,
  );
  expect([status, stdout], stderr).toEqual([0, workspace.ok('denoise in.csv.gz --threads 2')]);
});

// Node 26 does without the reserve by itself.
const RESERVES = process.platform === 'linux' && Number.parseInt(process.versions.node, 10) < 26;

test.skipIf(!RESERVES)('under ulimit -v, the library names the remedy', () => {
  const program = `import('${ROOT}/dist/index.js').then((lib) => lib.generateNgf({ nodeCount: 200 })).catch((error) => console.log(error.name, error.message))`;
  expect(shell(scratch({ 'use.js': program }), 'ulimit -v 6000000; node use.js').stdout).toMatch(
    /^DiracError .*ulimit -v.*--disable-wasm-trap-handler/,
  );
});
