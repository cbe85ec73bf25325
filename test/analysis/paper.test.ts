// The paper's experiments, against the means that an independent dense implementation gives over 400 draws.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { drifters, florentine } from '../../bench/data.ts';
import { meansOf, QUOTED } from '../../bench/paper/means.ts';
import { eigenpairs } from '../../src/analysis/index.ts';
import { scratch } from '../support/command.ts';
import { hasData } from '../support/data.ts';

const MEANS = [
  [0.147, 0.051, 0.21],
  [0.114, 0.05, 0.12],
  [0.242, 0.056, 0.37],
  [0.177, 0.065, 0.23],
  [0.409, 0.015, 0.92],
  [0.52, 0.016, 0.7],
  [0.514, 0.034, 0.99],
  [0.682, 0.033, 0.92],
];

for (const [k, [error, deviation, ratio]] of MEANS.entries()) {
  const { data, sector, shape, alpha } = QUOTED[k];
  test.skipIf(data === 'drifters' && !hasData)(`${data}, sector ${sector}, ${shape}, α = ${alpha}`, async () => {
    const found = await meansOf(await (data === 'drifters' ? drifters() : florentine()), QUOTED[k]);
    // Three standard errors of the difference between two means of 400 draws.
    expect(Math.abs(found.error - error)).toBeLessThan((3 * Math.SQRT2 * deviation) / 20 + 5e-4);
    expect(Math.abs(found.deviation / deviation - 1)).toBeLessThan(0.2);
    expect(Math.abs(found.ratio - ratio)).toBeLessThan(0.02);
  });
}

test('the ends of the Florentine spectrum', async () => {
  const { values } = await eigenpairs((await florentine()).complex);
  expect([values[14], values[27]]).toEqual([expect.closeTo(0.58815, 5), expect.closeTo(2.69597, 5)]);
});

test('npm run paper draws every figure that has data, and names the rest', () => {
  const { folder } = scratch();
  const run = spawnSync('npm', ['run', '-s', 'paper', '--', folder], { encoding: 'utf8' });
  expect(run.status, run.stderr).toBe(0);
  expect(readdirSync(folder).length).toBe(hasData ? 12 : 9);
  expect(run.stdout.includes('NOT drawn')).toBe(!hasData);
  for (const name of readdirSync(folder))
    expect(readFileSync(`${folder}/${name}`, 'utf8')).not.toMatch(/NaN|undefined/);
});
