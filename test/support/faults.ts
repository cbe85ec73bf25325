import { expect } from 'vitest';
import { DiracError } from '../../src/index.ts';

/** Expects `work` to throw or reject with a DiracError of this code, whose message matches every pattern. */
export async function expectFault(work, code, ...patterns) {
  const error = await (async () => work())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(DiracError);
  for (const pattern of patterns) expect(error.message).toMatch(pattern);
  expect(error.code, error.message).toBe(code);
}
