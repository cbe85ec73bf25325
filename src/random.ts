import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { checkNumber, wholeFrom } from './checks.ts';

/** Uniform numbers in [0, 1), the same for the same seed on every machine. */
export function seededRandom(seed: unknown): () => number {
  // Seeds fill the state linearly, so neighbouring ones are first scrambled, and the state is stirred by a jump.
  let bits = checkNumber('seed', seed, wholeFrom(0, 2 ** 32 - 1));
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  const generator = xoroshiro128plus(bits ^ (bits >>> 16));
  generator.jump();
  return () => uniformFloat64(generator);
}
