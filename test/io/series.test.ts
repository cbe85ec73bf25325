// Long and wide tables of a series, and their times.
import { expect, test } from 'vitest';
import { periodOf } from '../../src/io/series/axis.ts';
import { readSeriesFiles } from '../../src/io/series/read.ts';
import { tablePieces } from '../../src/io/series/write.ts';
import { expectFault } from '../support/faults.ts';
import { sourceOf, workbook } from '../support/files.ts';

const wide = (text, options = {}, more = {}) => readSeriesFiles({ series: [sourceOf(text)], ...more }, options);
const long = (text, options = {}) => readSeriesFiles({ links: sourceOf(text) }, { timeColumn: 'time', ...options });
const timed = (times, options) => wide(`time,a\n${times.map((time, at) => `"${time}",${at}`).join('\n')}`, options);
const valuesOf = ({ signals }, key = 'nodes') => signals.map((signal) => [...signal[key]]);
const rewritten = ({ tables, signals }) => tablePieces(tables[0], signals, ',').join('');
const GAP = Number.NaN;

// Each list has the steps 0, 1 and 3.
test.each([
  [['2024-03-01T22:00Z', '2024-03-01T23:00:00.000Z', '2024-03-02T02:00+01:00'], 24],
  [['2024-03-01 23:30:00', '2024-03-01 23:45:00', '2024-03-02 00:15:00'], 96],
  [['2024-03-31 01:00:00+01:00', '2024-03-31 03:00:00+02:00', '2024-03-31 03:00:00 UTC'], 24],
  [['2024-02-28', '2024-02-29', '2024-03-02'], 7],
  [['20240228', '20240229', '20240302'], 7],
  [['2024022823', '2024022900', '2024022902'], 24],
  [['202311', '202312', '202402'], 12],
  [['2024/2/28', '2024/2/29', '2024/3/2'], 7],
  [['28.02.2024 23:00', '29.02.2024', '29.02.2024 02:00'], 24],
  [['2/28/2024 11:00 AM', '2/28/2024 12:00 PM', '2/28/2024 2:00 PM'], 24],
  [['28-Feb-24', '29-Feb-24', '2-Mar-24'], 7],
  [['Feb 28, 2024', 'Feb 29, 2024', 'March 2, 2024'], 7],
  [['2024-01-31', '2024-02-29', '2024-04-30'], 12],
  [['2023-12', '2024-01', '2024-03'], 12],
  [['45352.958333', '45353', '45353.083333'], 24],
  [['1709251200', '1709251500', '1709252100'], 288],
  [['07:00', '7:30', '08:30'], 48],
  [['2024-03-01 10:00:02', '2024-03-01 10:09:57', '2024-03-01 10:30:01'], 144],
  [['-1', '0', '2'], 0],
  [['0.1', '0.2', '0.4'], 0],
  [['2021', '2022', '2024'], 0],
])('the times %j', async (times, period) => {
  const read = await timed(times);
  expect([valuesOf(read), periodOf(read.schedule.axis)]).toEqual([[[0], [1], [GAP], [2]], period]);
});

test('dates that fit both orders need the flag', async () => {
  const times = ['01/02/2024', '02/02/2024', '04/02/2024'];
  await expectFault(() => timed(times), 'invalid-file', /line 2.*--date-order day-first/);
  expect(periodOf((await timed(times, { dateOrder: 'day-first' })).schedule.axis)).toBe(7);
  expect(periodOf((await timed(times, { dateOrder: 'month-first' })).schedule.axis)).toBe(12);
});

test('a clock change loses no row', async () => {
  const times = ['01:30', '02:00', '02:30', '02:00', '02:30', '03:00'].map((time) => `2024-10-27 ${time}`);
  const autumn = await timed(times);
  expect([valuesOf(autumn).flat(), autumn.notices.length]).toEqual([[0, 1, 2, 3, 4, 5], 1]);
  expect(rewritten(autumn)).toBe(`time,a\n${times.map((time, at) => `${time},${at}\n`).join('')}`);
  const rows = [
    '01:00,A,B,1',
    '02:00,A,B,2',
    '02:00,A,B,3',
    '03:00,A,B,4',
    '01:00,B,C,5',
    '02:00,B,C,6',
    '02:00,B,C,7',
    '03:00,B,C,8',
  ];
  const both = await long(`time,from,to,flow\n${rows.map((row) => `2024-10-27 ${row}`).join('\n')}`);
  expect(valuesOf(both, 'links')).toEqual([
    [1, 5],
    [2, 6],
    [3, 7],
    [4, 8],
  ]);
  const spring = await timed(['00:00', '01:00', '03:00'].map((time) => `2024-03-31 ${time}`));
  expect(valuesOf(spring).flat()).toEqual([0, 1, GAP, 2]);
});

test('a long table may be unsorted, and is written back with its order, directions and other cells', async () => {
  const text = 'note,to,time,from,flow\nx,B,8,A,20\n"a, b",B,7,C,-11\n,B,7,A,10\n,A,8,B,-19\n';
  const read = await long(text, { duplicates: 'readings' });
  expect([read.network.labels, [...read.complex.links]]).toEqual([
    ['A', 'B', 'C'],
    [0, 1, 2, 1],
  ]);
  expect(valuesOf(read, 'links')).toEqual([
    [10, -11],
    [20, GAP],
  ]);
  expect([read.readings.links.index, read.readings.links.value.map((row) => [...row])]).toEqual([[0], [[GAP], [19]]]);
  expect(rewritten(read)).toBe(text.replace('-19', '-20'));
});

test('a spinor table may be long, and a triangle keeps its orientation', async () => {
  const table = sourceOf('time,v0,v1,v2,value\n0,a,,,1\n0,a,b,,2\n0,a,b,c,3\n1,b,a,c,4\n');
  const { signals, readings } = await readSeriesFiles({ table }, { timeColumn: 'time', duplicates: 'readings' });
  expect([signals[0].nodes[0], signals[0].links[0], signals[0].triangles[0]]).toEqual([1, 2, 3]);
  expect(readings.triangles.value[1][0]).toBe(-4);
});

test('a wide table names links by their ids, in any order and with any marks', async () => {
  const links = sourceOf('length;to;key;from\n5;B;p1;A\n7;B;p2;C\n9;A;p3;C\n');
  const read = await wide(
    'Counts of May\nstep;p2;p1\n1;1,5;-9999\n0;NA;2,25\n',
    { idColumn: 'key', missing: ['-9999'] },
    { links },
  );
  expect([...read.complex.links].map((node) => read.network.labels[node]).join('')).toBe('ABCBCA');
  expect(valuesOf(read, 'links')).toEqual([
    [2.25, GAP, GAP],
    [GAP, 1.5, GAP],
  ]);
});

test("a workbook's rows are read too", async () => {
  expect(
    valuesOf(
      await wide(
        workbook({
          Sheet1: [
            ['time', 'a'],
            [45352.5, 1.25],
            [45352.75, 2],
          ],
        }),
      ),
    ),
  ).toEqual([[1.25], [2]]);
});

test('a label is one sensor however its accents are encoded', async () => {
  expect(valuesOf(await long('time,from,to,flow\n0,\u00e9,B,1\n1,e\u0301,B,2\n'), 'links')).toEqual([[1], [2]]);
});

test('a link may change its direction from row to row', async () => {
  const text = 'time,from,to,flow\n0,A,B,1\n1,B,A,2\n';
  const read = await long(text);
  expect([valuesOf(read, 'links'), rewritten(read)]).toEqual([[[1], [-2]], text]);
});

test('a stray time is named', async () => {
  expect((await timed(['2024-03-01', '2024-03-02', '2025-03-03', '2024-03-04'])).notices.join()).toMatch(
    /one gap.*2025-03-03 \(line 4\)/,
  );
});

test('text that a spreadsheet would run stays text', async () => {
  expect(rewritten(await long('time,from,to,flow\n0,=cmd(),B,1\n'))).toBe("time,from,to,flow\n0,'=cmd(),B,1\n");
});

const ROADS = { links: sourceOf('id,from,to\np1,A,B\np2,B,C\n') };

test.each([
  [() => timed(['0', '10', '20', '33.3', '40', '41.7']), /line 5.*unevenly spaced: most are 10 apart, and "33.3"/],
  [() => timed(['2024-03-01', 'soon']), /line 3.*"soon"/],
  [() => timed(['2024-03-01', '2024-02-30']), /line 3.*"2024-02-30"/],
  [() => timed(['2024-03-01T10:00Z', '2024-03-01T11:00']), /line 3.*with a zone/],
  [() => timed(['2024-03-01 11:00', '2024-03-01 12:00', '2024-03-01 12:00']), /line 4.*has a row already/],
  [() => long('time,from,to,flow\n0,A,B,1\n0,B,A,-1\n'), /line 3.*--duplicates readings/],
  [() => long('time,from,to,flow\n0,A,B,1\n0,A,B,2\n'), /line 3.*--duplicates readings/],
  [() => long('time,from,to,flow,speed\n0,A,B,1,2\n'), /"flow", "speed".*--value-columns/],
  [() => long('hour,from,to,flow\n0,A,B,1\n'), /--time-column asks for "time"/],
  [() => long('time,from,to,flow\n0,A,A,1\n'), /line 2.*repeated/],
  [() => long('time,from,to,flow\n0,A,B,1\n1,A,B\n'), /line 3.*3 cells/],
  [() => long('time,from,to,flow\n0,A,B,1\n1,A,B,12 veh\n'), /line 3.*"12 veh"/],
  [() => wide('time,p1,p9\n0,1,2\n', { idColumn: 'id' }, ROADS), /no link has the id "p9"/],
  [() => wide('time,p1,p2\n0,1,2\n', {}, ROADS), /no node "p1", "p2".*--id-column/],
  [() => wide('time,a\n'), /no rows of data/],
])('bad table %# is refused with its cause and place', (read, pattern) => expectFault(read, 'invalid-file', pattern));

test('times that lie too far apart are refused at once', () =>
  expectFault(() => timed(['0', '1', '2', '99999999']), 'too-large', /over the limit/));
