import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { COMMAND, lacks, scratch, works } from '../support/command.ts';

function batch(nodes, count, input) {
  const place = scratch();
  place.ok(`generate ngf --node-count ${nodes} -o ngf.csv`);
  place.ok(`generate band ngf.csv --alpha 0.6 --count ${count} -o ${input}`);
  return place;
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
