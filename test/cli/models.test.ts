// Models that denoise stores, and filters later files by.
import { expect, test } from 'vitest';
import { loadModel } from '../../src/index.ts';
import { read } from '../support/files.ts';
import { expectNear, faultsWorkspace } from '../support/tables.ts';

const tableOf = (...rows) => `from,to,flow\n${rows.join('\n')}\n`;
const LATER = ['In,J,800', 'J,Left,250', 'J,Right,'];
const FIT = 'denoise --links history.csv --conserved --noise 10 --save-model m.json -o fitted.csv';

function fitted() {
  const history = 'from,to,mon,tue\nIn,J,1000,900\nJ,Left,300,410\nJ,Right,690,500';
  const workspace = faultsWorkspace({ 'history.csv': history, 'later.csv': tableOf(...LATER) });
  workspace.ok(FIT);
  return workspace;
}

test('a stored model filters its own signals as the fit did, and a later file by its statements', async () => {
  const { ok, text, filter } = fitted();
  expect(ok('denoise --links history.csv --model m.json')).toBe(text('fitted.csv'));
  const { at, summary, stderr } = filter('--links later.csv --model m.json');
  expectNear(at('J', 'Right').output, 550, 1);
  expect([summary.options, stderr]).toEqual([
    { model: 'm.json' },
    expect.stringContaining('It was stated that flow is conserved'),
  ]);
  const { complex, signals } = await read('links', text('later.csv'));
  expectNear((await (await loadModel(complex, text('m.json'))).apply(signals[0].signal)).signal.links[2], 550, 1);
});

test('a damaged model, or one of another network, is refused by its name', () => {
  const { run, text, write } = fitted();
  const [model, later] = [text('m.json'), text('later.csv')];
  for (const [stored, table, cause] of [
    [model.slice(0, 200), later, /cut short/],
    [model.replace('"links": 10', '"links": 11'), later, /is damaged/],
    [model, tableOf(LATER[0], LATER[2], LATER[1]), /another order or direction/],
    [model, tableOf(LATER[0], 'Left,J,-250', LATER[2]), /another order or direction/],
    [model, later.replace('Left', 'West'), /labels or simplices differ/],
    [model, tableOf(...LATER, 'J,Up,1'), /another complex, of 4 nodes/],
  ]) {
    write('other.json', stored);
    const { status, stdout, stderr } = run('denoise --links - --model other.json', table);
    expect([status, stdout, stderr]).toEqual([1, '', expect.stringMatching(cause)]);
    expect(stderr).toMatch(/^error: other\.json/);
  }
});

test('a receipt names the model without holding it, and tells two models apart', () => {
  const { ok, run, text } = fitted();
  const shard = (k) => ok(`denoise --links history.csv --model m.json --shard ${k}/2 -o part-${k}.csv`);
  for (const k of [1, 2]) shard(k);
  expect(ok('join part-1.csv part-2.csv')).toBe(text('fitted.csv'));
  expect(JSON.parse(text('part-1.csv.shard')).options).toEqual({ model: 'm.json' });
  ok(FIT.replace('10', '20'));
  shard(2);
  expect(run('join part-1.csv part-2.csv').stderr).toMatch(/other input, options/);
  expect(run('denoise --links later.csv --model m.json --terminals J').stderr).toMatch(
    /--terminals would have no effect beside --model/,
  );
});

test.each([
  ['--links fork.csv --tau 1', /--save-model would have no effect/],
  ['--links fork.csv --shard 1/2 -o part.csv', /fit the model once/],
  ['--links fork.csv --node-values demands', /no value on the nodes is observed/],
  ['--links two.csv --duplicates readings', /one value column beside --save-model/],
])('with %s, no model is written', (flags, pattern) => {
  const { run, list } = faultsWorkspace({ 'two.csv': 'from,to,a,b\nA,B,1,2\nB,A,-1,-2' });
  const before = list();
  expect(run(`denoise ${flags} --save-model m.json`).stderr).toMatch(pattern);
  expect(list()).toEqual(before);
});
