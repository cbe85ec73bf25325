import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { COMMAND, lacks, PYTHON, scratch } from '../support/command.ts';
import { dataPath, golden, hasData } from '../support/data.ts';
import { distance, flat } from '../support/dense.ts';
import { read } from '../support/files.ts';

const cells = (text) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
const column = (text, at) => cells(text).map((row) => Number(row.at(at)));

function tableOf(data, spinor) {
  const simplices = [...spinor.nodes.map((_, node) => [node]), ...data.links, ...data.triangles];
  return `v0,v1,v2,value\n${simplices.map(([a, b = '', c = ''], at) => `${a},${b},${c},${flat(spinor)[at]}\n`).join('')}`;
}
const mixed = golden('mixed');
const FILES = { 'in.csv': tableOf(mixed, mixed.noisy), 'truth.csv': tableOf(mixed, mixed.truth) };

for (const name of ['mixed', 'drifters']) {
  test.skipIf(name === 'drifters' && !hasData)(`the golden values of ${name}, through cg`, () => {
    const data = golden(name);
    const { ok, text } = scratch();
    for (const { sector, projection, learned } of data.sectors) {
      const { tau, initialMass, eta, delta, masses, signal } = learned[0];
      const flags = `--tau ${tau} --eta ${eta} --delta ${delta}${initialMass === null ? '' : ` --initial-mass ${initialMass}`}`;
      const output = ok(`denoise - --solver cg --summary run.json ${flags}`, tableOf(data, projection));
      expect(distance(column(output, 3), flat(signal))).toBeLessThan(1e-7);
      expect(distance(JSON.parse(text('run.json')).signals[0].sectors[sector - 1].masses, masses)).toBeLessThan(1e-7);
      expect(distance(column(ok('decompose -', tableOf(data, data.noisy)), 2 + sector), flat(projection))).toBeLessThan(
        1e-7,
      );
    }
    expect(JSON.parse(ok('info --json', tableOf(data, data.noisy)))).toMatchObject({
      nodes: data.nodeCount,
      links: data.links.length,
      triangles: data.triangles.length,
      betti: data.betti,
    });
  });
}

test.skipIf(!hasData)('the drifter flows, from one table a dimension', () => {
  const { run, text } = scratch();
  const { status, stderr } = run([
    'denoise',
    ...['links', 'triangles'].flatMap((name) => [`--${name}`, dataPath('data/drifters', `${name}.csv`)]),
    '--output-links',
    'out.csv',
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/133 nodes, 320 links, 186 triangles[\s\S]*flow is conserved/),
  ]);
  expect(cells(text('out.csv')).map((row) => row.slice(0, 2))).toEqual(
    cells(readFileSync(dataPath('data/drifters/links.csv'), 'utf8')).map((row) => row.slice(0, 2)),
  );
});

test('rows keep their labels, order and orientation; the others follow', () => {
  const output = scratch().ok('denoise --tau 1 --mass 1', 'v0,v1,v2,x\nb,a,,-2\nc,,,1\nc,b,a,3\n');
  expect(
    cells(output)
      .map((row) => row.slice(0, 3).join(''))
      .slice(0, 5),
  ).toEqual(['ba', 'c', 'cba', 'b', 'a']);
  expect(column(output, 3).map(Number.isFinite)).toEqual(Array(7).fill(true));
});

test('every output reads back to the same signal', async () => {
  const { ok, bytes } = scratch(FILES);
  const expected = (await read('table', ok('denoise in.csv --tau 2'))).signals;
  for (const name of ['o.tsv', 'o.json', 'o.npz', 'o.csv.gz']) {
    ok(`denoise in.csv --tau 2 -o ${name}`);
    expect((await read('table', bytes(name))).signals).toEqual(expected);
  }
  ok('denoise in.csv --tau 2 --output-nodes n.csv --output-links l.tsv --output-triangles t.json');
  expect((await read('table', ok('denoise --nodes n.csv --links l.tsv --triangles t.json --tau 0'))).signals).toEqual(
    expected,
  );
});

test.skipIf(lacks(PYTHON))('NumPy, pandas and SciPy load the outputs, and their matrices are read', () => {
  const { ok, exec } = scratch(FILES);
  for (const name of ['o.csv', 'o.json', 'o.npz', 'o.npy', 'o.csv.gz'])
    ok(`denoise in.csv --tau 2 --mass 1 -o ${name}`);
  for (const sector of [1, 2]) ok(`info in.csv --boundary ${sector} -o b${sector}.mtx`);
  exec(
    PYTHON,
    '-c',
    `import numpy as np, pandas as pd
s = pd.read_csv('in.csv', float_precision='round_trip').value.values
np.save('rows.npy', np.array([s, 2 * s, 3 * s])); np.save('columns.npy', np.array([s, 2 * s, 3 * s], order='F', dtype='>f4'))`,
  );
  for (const name of ['rows', 'columns'])
    ok(`denoise --complex in.csv --signals ${name}.npy --tau 2 --mass 1 -o ${name}-out.npy`);
  const checks = exec(
    PYTHON,
    '-c',
    `import numpy as np, pandas as pd, scipy.io
x, z = np.load('o.npy')[0], np.load('o.npz')
b1, b2 = (scipy.io.mmread(f'b{k}.mtx') for k in (1, 2))
print([np.allclose(x, y) for y in (pd.read_csv('o.csv').value, pd.read_csv('o.csv.gz').value, pd.read_json('o.json').value,
  np.hstack([z[k + '_values'][0] for k in ('node', 'link', 'triangle')]), np.load('rows-out.npy')[1] / 2)],
  np.allclose(np.load('columns-out.npy'), np.load('rows-out.npy'), atol=1e-6), abs(b1 @ b2).max(), b2.nnz)`,
  );
  expect(checks).toBe(`[True, True, True, True, True] True 0.0 ${3 * mixed.triangles.length}\n`);
});

test('generate, spectrum and sweep agree with each other', () => {
  const { ok, text, write } = scratch();
  ok('generate ngf --node-count 40 --flavor 0 --seed 3 -o ngf.csv');
  ok('generate eigenvector ngf.csv --sector 2 --mode -1 --alpha 0.3 -o noisy.csv --output-truth truth.csv');
  const [largest] = column(ok('spectrum ngf.csv --sector 2 --largest 1 --output-vectors top.csv'), 2);
  expect(column(text('top.csv'), 3)).toEqual(column(text('truth.csv'), 3));
  // The truth is matched by labels, whatever its order and orientation.
  write(
    'turned.csv',
    `v0,v1,v2,x\n${cells(text('truth.csv'))
      .reverse()
      .map(([a, b, c, x]) => (b ? [b, a, c, -x] : [a, b, c, x]))
      .join('\n')}`,
  );
  const [, , mass, error] = cells(ok('sweep noisy.csv --truth turned.csv --sector 2 --mass -5:5:201 --tau 10'))
    .map((row) => row.map(Number))
    .sort((a, b) => a[3] - b[3])[0];
  expect(Math.abs(mass - largest)).toBeLessThan(0.1);
  ok(`denoise noisy.csv --truth truth.csv --tau 10 --mass ${mass} --summary run.json`);
  expect(JSON.parse(text('run.json')).signals[0].errors.after).toBeCloseTo(error, 6);
  expect(column(ok('spectrum truth.csv'), 3).reduce((sum, value) => sum + value)).toBeCloseTo(1, 6);
  expect(cells(ok('generate flow --trajectories -', 'a b c\nb a\nb c\n')).slice(3)).toEqual([
    ['a', 'b', '', '0'],
    ['b', 'c', '', '2'],
  ]);
  expect(Math.hypot(...column(ok('generate lift noisy.csv --sector 2'), 3))).toBeCloseTo(1, 12);
});

describe('failures', () => {
  test.each([
    ['denoise absent.csv', 1, /absent.csv: cannot read it: no such file/],
    ['denoise .', 1, /folder/],
    ['denoise bad.csv', 1, /bad.csv, line 3: found "x"/],
    ['denoise --complex in.csv', 1, /no values/],
    ['denoise in.csv --summary absent/run.json', 1, /absent\/run.json: cannot write/],
    ['denoise in.csv --signals truth.csv', 1, /not a .npy/],
    ['denoise in.csv --truth part.csv', 1, /part.csv: the node "1" has no value/],
    ['decompose part.csv --complex in.csv', 1, /no value on the node "1"/],
    ['denoise', 2, /no input/],
    ['denoise in.csv --tau -1', 2, /--tau is -1/],
    ['denoise in.csv --tau ten', 2, /Expected a number/],
    ['denoise in.csv --tau 1 --eta 2', 2, /--eta is 2/],
    ['denoise in.csv --method hodge --initial-mass 1', 2, /--initial-mass would have no effect/],
    ['denoise in.csv --taus 1', 2, /Did you mean --tau/],
    ['denoise in.csv truth.csv', 2, /too many arguments/],
    ['denoise --links in.csv --links truth.csv', 2, /already given/],
    ['denoise in.csv --summary in.csv', 2, /also an input/],
    ['denoise in.csv --shard 0/2', 2, /from 1 to n/],
  ])('%s', (line, status, pattern) => {
    const files = {
      ...FILES,
      'bad.csv': 'v0,v1,v2,value\na,,,1\nb,,,x\nc,,,2\n',
      'part.csv': 'v0,v1,v2,value\n0,,,1\n',
      'out.csv': 'old',
    };
    const { run, list, text } = scratch(files);
    const result = run(`${line} -o out.csv`);
    expect([result.status, result.stdout, result.stderr]).toEqual([status, '', expect.stringMatching(pattern)]);
    expect(result.stderr).not.toMatch(/\n\s+at /);
    expect([list(), text('out.csv')]).toEqual([Object.keys(files).sort(), 'old']);
  });

  test('a result that did not converge is written, with exit code 3', () => {
    const { status, stdout, stderr } = scratch(FILES).run('denoise in.csv --tau 10 --max-iterations 1');
    expect([status, cells(stdout).length, stderr]).toEqual([
      3,
      flat(mixed.noisy).length,
      expect.stringMatching(/did not converge/),
    ]);
  });

  test('a bad signal is named, and the others are written', () => {
    const { status, stdout, stderr } = scratch().run(
      'denoise --tau 0',
      'v0,v1,v2,good,void\na,,,1,\nb,,,2,\na,b,,3,\n',
    );
    expect([status, stdout, stderr]).toEqual([
      1,
      'v0,v1,v2,good,void\na,,,1,\nb,,,2,\na,b,,3,\n',
      expect.stringMatching(/"void": nothing/),
    ]);
  });

  test('an interrupt leaves no file, and a closed pipe is no error', async () => {
    const { ok, folder, list, exec } = scratch();
    ok('generate band -o in.csv', ok('generate ngf --node-count 20000 --flavor 1'));
    const child = spawn(process.execPath, [COMMAND, ...'denoise in.csv --tau 1e6 --solver cg -o out.npy'.split(' ')], {
      cwd: folder,
    });
    await expect.poll(() => list().length, { timeout: 30_000 }).toBe(2);
    child.kill('SIGINT');
    expect([(await once(child, 'exit'))[1], list()]).toEqual(['SIGINT', ['in.csv']]);
    expect(exec('bash', '-o', 'pipefail', '-c', `node "${COMMAND}" denoise in.csv --tau 1 | head -1`)).toBe(
      'v0,v1,v2,value\n',
    );
  });
});

test('--help and --version', () => {
  const { ok } = scratch();
  expect(ok('--version')).toBe(`${manifest.version}\n`);
  for (const command of ['denoise', 'decompose', 'info', 'spectrum', 'sweep', 'generate', 'join', 'playground'])
    expect(ok(`${command} --help`)).toContain(`Examples:\n  dirac-sp ${command}`);
});
