import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, lacks, scratch, works } from '../support/command.ts';
import { fixture } from '../support/data.ts';

function batch(nodes, count, input) {
  const workspace = scratch();
  workspace.ok(`generate ngf --node-count ${nodes} -o ngf.csv`);
  workspace.ok(`generate band ngf.csv --alpha 0.6 --count ${count} -o ${input}`);
  return workspace;
}

test.skipIf(lacks(works('parallel', '--version')))(
  'under GNU parallel, with a shard killed and run again',
  async () => {
    const { ok, run, exec, folder, list, bytes, text } = batch(8000, 41, 'in.npy');
    const job = 'denoise ngf.csv --signals in.npy --tau 10 --solver cg --delta 0.05';
    const parallel = (...shards) =>
      exec(
        'parallel',
        '--will-cite',
        '--jobs',
        '2',
        `node ${COMMAND} ${job} --shard {}/4 -o part-{}.npy`,
        ':::',
        ...shards,
      );
    const parts = () => list().filter((name) => name.startsWith('part-'));
    parallel('1', '2', '4');
    const child = spawn(process.execPath, [COMMAND, ...`${job} --shard 3/4 -o part-3.npy`.split(' ')], { cwd: folder });
    await expect
      .poll(() => list().some((name) => name.endsWith('.partial')), { timeout: 30_000, interval: 5 })
      .toBe(true);
    child.kill('SIGKILL');
    await once(child, 'exit');
    expect(run(['join', ...parts(), '-o', 'joined.npy'])).toMatchObject({
      status: 1,
      stderr: 'error: 1 shard is missing: 3/4\n',
    });

    parallel('3');
    ok(['join', ...parts().reverse(), '-o', 'joined.npy', '--summary', 'joined.json']);
    ok(`${job} -o whole.npy --summary whole.json`);
    expect(bytes('joined.npy').equals(bytes('whole.npy'))).toBe(true);
    expect({ ...JSON.parse(text('joined.json')), seconds: 0 }).toEqual({
      ...JSON.parse(text('whole.json')),
      seconds: 0,
    });
  },
);

test.each(['csv', 'npz', 'npy.gz'])('shards of a table, as .%s, more than there are signals', (ending) => {
  const { ok, bytes } = batch(30, 3, 'in.csv');
  const names = [1, 2, 3, 4].map((index) => `${index}.${ending}`);
  for (const [k, name] of names.entries()) ok(`denoise in.csv --tau 3 --mass 1 --shard ${k + 1}/4 -o ${name}`);
  ok(['join', ...names, '-o', `joined.${ending}`]);
  ok(`denoise in.csv --tau 3 --mass 1 -o whole.${ending}`);
  expect(bytes(`joined.${ending}`)).toEqual(bytes(`whole.${ending}`));
});

test('shards that fit on the first signals equal the whole run', () => {
  const { ok, bytes, text } = batch(60, 7, 'in.npy');
  const job = 'denoise ngf.csv --signals in.npy --fit-first 2';
  for (const index of [1, 2, 3]) ok(`${job} --shard ${index}/3 -o ${index}.npy`);
  ok('join 1.npy 2.npy 3.npy -o joined.npy');
  ok(`${job} -o whole.npy --summary whole.json`);
  expect(bytes('joined.npy')).toEqual(bytes('whole.npy'));
  const masses = JSON.parse(text('whole.json')).signals.map(({ sectors }) => sectors[0].mass);
  expect(new Set(masses).size).toBe(2);
});

test('join refuses shards that do not belong together', () => {
  const { ok, run, write, text } = batch(30, 4, 'in.csv');
  for (const [name, flags] of Object.entries({ a: '1/2', again: '1/2', b: '2/2', other: '2/2 --tau 3' }))
    ok(`denoise in.csv -o ${name}.csv --shard ${flags}`);
  write('b.csv', text('b.csv').slice(0, -9));
  for (const [second, pattern] of [
    ['again', /each once/],
    ['other', /one run/],
    ['b', /run that shard again/],
    ['in', /finished denoise --shard/],
  ])
    expect(run(`join a.csv ${second}.csv`)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(pattern),
    });
});

describe('shards of two releases', () => {
  /** Today's shard 2/2 of a job, beside the files of the second release, which ran the same job. */
  function beside(folder, flags) {
    const workspace = scratch();
    for (const name of ['inputs', folder]) cpSync(fixture('release-2', name), workspace.folder, { recursive: true });
    workspace.ok(`denoise draws.csv ${flags}--shard 2/2 -o today.csv`);
    return workspace;
  }
  const refusal = (pattern) => ({ status: 1, stdout: '', stderr: expect.stringMatching(pattern) });

  test('are refused as such, and not for their input', () => {
    const { ok, run, folder } = scratch();
    cpSync(fixture('release-1', 'stored'), folder, { recursive: true });
    ok('denoise ngf.csv --signals draws.npy --tau 10 --mass 1 --shard 2/2 -o today.npy');
    expect(run('join part-1.npy today.npy -o all.npy')).toMatchObject(
      refusal(/^error: today.npy: it was written by release \d.*, and part-1.npy by the first release; /),
    );
    for (const name of ['part-2.npy', 'part-2.npy.shard'])
      cpSync(fixture('release-2', 'fixed', name), join(folder, name));
    expect(run('join part-1.npy part-2.npy -o all.npy')).toMatchObject(
      refusal(/^error: part-2.npy: it was written by the second release, and part-1.npy by the first release; /),
    );
  });

  test('are refused with the same input and options, if the filter was fitted', () => {
    expect(beside('fitted', '').run('join part-1.csv today.csv')).toMatchObject(refusal(/by the second release; /));
  });

  test('are joined if the filter was fixed', () => {
    const { ok } = beside('fixed', '--tau 10 --mass 1 ');
    expect(ok('join part-1.csv today.csv')).toMatch(/^v0,v1,v2,value1,value2,value3\n/);
  });
});
