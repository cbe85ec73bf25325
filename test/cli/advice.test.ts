// A command is advised only where the file shows that it is right, and then it runs.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../support/command.ts';
import { fixture } from '../support/data.ts';

const textOf = (name) => (name.includes('\n') ? name : readFileSync(fixture('faults', name)));
const advisedIn = (stderr) => /^ {2}dirac-sp (.*)/m.exec(stderr)?.[1];

test.each([
  ['both-ends.csv', /--duplicates mean$/, 'A,B,99'],
  ['twin-circuits.csv', /--duplicates separate$/, 'A,B,50\nA,B,50'],
  ['link-performance.csv', /--duplicates sum --value-columns volume$/, '1,2,385'],
  ['from,to,lane,count\nA,B,1,30\nA,B,2,30\nB,C,1,60\n', /--duplicates sum$/, 'count\nA,B,60'],
  ['line,from,to,mw\nL1,A,B,50\nL2,B,A,-48\n', /--duplicates separate$/, 'A,B,50\nB,A,-48'],
  ['home,away,score\nA,B,3-0\nB,A,1-2\nB,C,0-0\n', /--weight-by-count$/, 'A,B,-2'],
])('%j', (name, flags, rows) => {
  const { run, ok } = scratch({ 'f.csv': textOf(name) });
  const command = advisedIn(run('denoise --links f.csv --tau 0 --output-links -').stderr);
  expect(command).toMatch(flags);
  expect(ok(command)).toContain(rows);
});

test.each([
  ['two-goods.csv', /differ in "good".*sum gives 40, --duplicates mean gives 20/],
  ['long-by-hour.csv', /--time-column "hour"/],
  ['time,from,to,flow\n1,A,B,10\n2,A,B,10\n', /values are 10 and 10.*--time-column "time"/],
  ['date,lane,from,to,flow\n2024-01-01,1,A,B,1\n2024-01-01,2,A,B,2\n2024-01-02,1,A,B,3\n', /--time-column "date"/],
  ['from,to,flow\nA,B,10\nA,B,12\n', /No column tells the rows apart.*gives 22/],
  ['from,to,mw\nA,B,100\nB,A,98\nB,C,97\nC,B,99\n', /one flow without its sign/],
])('%j is explained, and gets no command', (name, pattern) => {
  const { status, stderr } = scratch({ 'f.csv': textOf(name) }).run('denoise --links f.csv');
  expect([status, stderr, advisedIn(stderr)]).toEqual([1, expect.stringMatching(pattern), undefined]);
});

test("the advice suits the command's other flags", () => {
  const { run, ok } = scratch({ 'f.csv': 'from,to,flow\nA,B,10\nB,A,4\nB,C,10\nC,B,4\n' });
  const command = advisedIn(run('denoise --links f.csv --nonnegative --noise 0.01 --output-links -').stderr);
  expect(command).toMatch(/--duplicates separate$/);
  expect(ok(command).trim().split('\n')).toHaveLength(5);
});
