// The estimate in parts, which stands in where the whole does not fit in memory, against that of the whole.
import { expect, test } from 'vitest';
import { applyFit } from '../../src/model/apply.ts';
import { measureUnits } from '../../src/model/hypotheses.ts';
import { learn } from '../../src/model/learn.ts';
import { applyInParts } from '../../src/model/parts.ts';
import { Sample } from '../../src/model/sample.ts';
import { cellsOf, readingsOf } from '../../src/model/simplicial.ts';
import { Space } from '../../src/solvers/sector/space.ts';
import { runNow } from '../../src/steps.ts';
import { Scope } from '../../src/wasm/scope.ts';
import { distance } from '../support/dense.ts';
import { coverage, hidden, noisy, streets } from '../support/flows.ts';

test('parts come near the whole, and name the same bad sensors', () => {
  const { complex, flow } = streets(36);
  const bad = [500, 1203, 2004];
  const links = hidden(noisy(flow, 0.3), 0.03).map((value, at) => (bad.includes(at) ? flow[at] + 9 : value));
  const space = Space.open(complex);
  const { arena } = space;
  const scope = new Scope(arena);
  const { address, gaps } = space.load({ links }, scope, 'signal', true);
  const data = cellsOf(space, [], scope);
  data[1].readings = readingsOf(space, 1, { values: address, gaps: gaps.mask, levels: 0 }, undefined, scope);
  const material = { data, units: measureUnits(arena, data), draw: (size) => new Sample().add(arena, data, size) };
  const [fitted] = runNow(learn(arena, material, { conserved: false, relativeNoise: [], nonnegative: [] }, 8000));

  const wishes = { errorBars: true, keep: false };
  const [whole, inParts] = [applyFit(data, fitted, wishes, scope), applyInParts(data, fitted, wishes, 900, scope)].map(
    (steps) => runNow(steps).parts[1],
  );
  const [best, mean, variance] = [whole.mean, inParts.mean, inParts.variance].map((at) => arena.reals(at, flow.length));
  expect(distance(mean, flow)).toBeLessThan(1.03 * distance(best, flow));
  expect(coverage(flow, mean, variance.map(Math.sqrt))).toBeGreaterThan(0.93);
  const cells = arena.ints(data[1].readings.cell, data[1].readings.count);
  expect(inParts.outliers.map((at) => cells[at])).toEqual(expect.arrayContaining(bad));
  expect(inParts.outliers.length).toBeLessThanOrEqual(whole.outliers.length + 1);
  expect(inParts.noise).toBeCloseTo(whole.noise, 3);
  expect(inParts.residuals.freedom / whole.residuals.freedom).toBeCloseTo(1, 0);
});
