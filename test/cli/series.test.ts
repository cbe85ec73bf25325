// denoise on series, whole and line by line.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { COMMAND, ROOT, scratch } from '../support/command.ts';

const town = (name) => readFileSync(join(ROOT, 'examples', 'data', `town-${name}.csv`), 'utf8');
const rowsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
const WEEK = 'denoise --links counters.csv --id-column id --series week.csv';
const inTown = () => scratch({ 'counters.csv': town('counters'), 'week.csv': town('week') });

/** Two roads in a row, read at the hours [from, to), as a long table. */
const longTable = (from, to) =>
  `hour,from,to,flow\n${Array.from({ length: to - from }, (_, k) => {
    const flow = 100 + 50 * Math.sin((from + k) / 3);
    return `${from + k},A,B,${flow.toFixed(2)}\n${from + k},C,B,${(from + k) % 7 === 5 ? '' : (-flow).toFixed(2)}\n`;
  }).join('')}`;

test("the town's week comes back in its shape, with its three faults", () => {
  const { run, text } = inTown();
  const { status, stderr } = run(
    `${WEEK} -o clean.csv --sensors sensors.csv --episodes episodes.csv --details details.csv --summary run.json`,
  );
  expect([status, stderr]).toEqual([0, expect.stringContaining('168 times 1 h apart, in cycles of 24')]);
  const [input, output] = [town('week'), text('clean.csv')].map(rowsOf);
  expect([output[0], output.map(([time]) => time)]).toEqual([input[0], input.map(([time]) => time)]);
  expect(
    output
      .slice(1)
      .flatMap((row) => row.slice(1))
      .every((cell) => cell !== '' && Number.isFinite(Number(cell))),
  ).toBe(true);
  // As scripts/make-town.ts put them there.
  const ends = [5, 18, 31].map((counter) => rowsOf(town('counters'))[counter].slice(1).join());
  const faults = [
    `${ends[0]},dead,"2024-05-07 06:00"`,
    `${ends[1]},stuck,"2024-05-09 08:00"`,
    `${ends[2]},reversed,"2024-05-10 07:00"`,
  ];
  expect(
    rowsOf(text('episodes.csv'))
      .slice(1)
      .map((row) => row.slice(0, 4).join()),
  ).toEqual(faults);
  expect(
    rowsOf(text('sensors.csv'))
      .slice(1, 4)
      .map((row) => row.slice(0, 2).join())
      .sort(),
  ).toEqual(ends.toSorted());
  const statuses = rowsOf(text('details.csv'))
    .slice(1)
    .map((row) => row.at(-1));
  expect(statuses.filter((one) => one === 'filled').length).toBe(input.flat().filter((cell) => cell === '').length);
  expect(JSON.parse(text('run.json'))).toMatchObject({
    method: 'series',
    period: 24,
    times: 168,
    episodes: { length: 3 },
  });
});

test('a stored model answers each line before the next is sent, and raises the alarm', async () => {
  const { ok, folder } = inTown();
  ok(`${WEEK} --save-model model.json`);
  const child = spawn(process.execPath, [COMMAND, 'denoise', '--model', 'model.json'], { cwd: folder });
  onTestFinished(() => child.kill());
  let said = '';
  child.stderr.on('data', (piece) => {
    said += piece;
  });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const [header, ...lines] = town('monday').trim().split('\n');
  child.stdin.write(`${header}\n`);
  for (const [hour, line] of lines.entries()) {
    // One hour never arrives.
    if (hour === 3) continue;
    child.stdin.write(`${line}\n`);
    if (hour === 0) expect((await answers.next()).value).toBe(header);
    const cells = (await answers.next()).value.split(',');
    expect(cells[0]).toBe(line.split(',')[0]);
    if (hour === 8) expect([line.split(',')[10], Math.abs(cells[10]) > 200]).toEqual(['0', true]);
  }
  child.stdin.end();
  expect(await new Promise((resolve) => child.on('close', resolve))).toBe(0);
  expect(said).toMatch(/alarm: 2024-05-13 07:00: link .*: dead\n23 times filtered/);
});

test('a long table keeps its rows and a stated balance, whole and live', () => {
  const { ok, run, text } = scratch({ 'old.csv': longTable(0, 60) });
  const whole = ok('denoise old.csv --time-column hour --conserved --save-model m.json');
  const live = ok('denoise --model m.json --time-column hour --details d.csv', longTable(60, 70));
  for (const [output, input] of [
    [whole, longTable(0, 60)],
    [live, longTable(60, 70)],
  ]) {
    const rows = rowsOf(output);
    expect(rows.map((row) => row.slice(0, 3))).toEqual(rowsOf(input).map((row) => row.slice(0, 3)));
    for (let row = 1; row < rows.length; row += 2) {
      expect(Number(rows[row][3])).toBeCloseTo(100 + 50 * Math.sin(rows[row][0] / 3), 0);
      expect(Number(rows[row + 1][3])).toBeCloseTo(-rows[row][3], 8);
    }
  }
  expect(text('d.csv')).toMatch(/^61,C,B,,-[\d.]+,[\d.e-]+,filled$/m);
  for (const [input, pattern] of [
    [longTable(50, 52), /line 2.*does not come after 59/],
    ['hour,from,to,flow\n60,A,Z,1\n', /line 2.*no sensor "A", "Z"/],
    ['hour,from,to,flow\n60.5,A,B,1\n', /line 2.*between two steps/],
  ])
    expect(run('denoise --model m.json --time-column hour', input)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(pattern),
    });
});

test('value columns stay separate signals, unless --method series makes them times', () => {
  const hours = Array.from({ length: 30 }, (_, hour) => hour);
  const row = (name, size) =>
    `${name},${hours.map((hour) => (hour === 9 && size > 1 ? '' : size * (10 + hour))).join()}`;
  const { run, ok } = scratch({
    'f.csv': ['node', ...hours.map((hour) => `t${hour}`)].join() + ['', row('a', 1), row('b', 3)].join('\n'),
  });
  expect(run('denoise --nodes f.csv --value-columns t0,t1,t2').stderr).toContain('--method series');
  const [header, , filled] = rowsOf(ok('denoise --nodes f.csv --method series --output-nodes -'));
  expect([header[10], Number(filled[10])]).toEqual(['t9', expect.closeTo(57, 0)]);
});

test.each([
  [`${WEEK} --tau 1`, /--tau would have no effect on a series/],
  [`${WEEK} --method laws`, /--series would have no effect beside the method laws/],
  [`${WEEK} -o out.npz`, /\.csv or \.tsv/],
  [`${WEEK} -o week.csv`, /an input/],
  [`${WEEK} --output-nodes n.csv`, /--output-nodes would have no effect/],
  [`${WEEK} --duplicates sum`, /readings/],
  ['denoise --links counters.csv --period 24', /--period would have no effect without --method series/],
])('%s is refused, and writes nothing', (args, pattern) => {
  const { run, list } = inTown();
  expect(run(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(pattern) });
  expect(list()).toEqual(['counters.csv', 'week.csv']);
});
