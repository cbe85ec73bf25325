// The noise levels that a caller gives: one number for all, one for a dimension, or one for each value.

import { checkNumber, isList, NOT_NEGATIVE, refuse } from '../../checks.ts';
import type { Counts } from '../../complex/complex.ts';
import { keyOf, listOf, nounOf, readDimensions } from '../../complex/dimensions.ts';
import { copySpinor, offsetsOf } from '../../complex/spinor.ts';
import { counted, DiracError } from '../../errors.ts';
import type { Loaded, Space } from '../../solvers/sector/space.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Scope } from '../../wasm/scope.ts';

/**
 * Standard deviations in the signal's units: one for a dimension, or one for each of its values. 0 pins a value, and
 * Infinity makes it a gap. NaN may stand beside an unobserved one. The level of a dimension that is left out is estimated.
 */
export interface NoiseLevels {
  nodes?: number | ArrayLike<number>;
  links?: number | ArrayLike<number>;
  triangles?: number | ArrayLike<number>;
  /** For the dimensions from 3 on. */
  higher?: readonly (number | ArrayLike<number> | undefined)[];
}

/** One entry a dimension. */
export type GivenNoise = (number | Float64Array | undefined)[];

export function readNoise(value: unknown, name: string): number | GivenNoise | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'object' || value === null) return checkNumber(name, value, NOT_NEGATIVE);
  const levels = readDimensions(value, `option ${name}`).map((level, k) => {
    const label = Array.isArray(value) ? `${name}[${k}]` : `${name}.${keyOf(k)}`;
    if (!isList(level)) return level === undefined ? undefined : checkNumber(label, level, NOT_NEGATIVE);
    return Float64Array.from(level, (one, at) =>
      Number.isNaN(one) || one === Number.POSITIVE_INFINITY
        ? (one as number)
        : checkNumber(`${label}[${at}]`, one, NOT_NEGATIVE),
    );
  });
  return levels.some((level) => level !== undefined) ? levels : undefined;
}

/** Beside named dimensions, a bare list of levels could as well be meant for the values of one. */
export function checkNoiseForm(signal: unknown, noise: unknown): void {
  if (Array.isArray(noise) && !Array.isArray(signal))
    refuse('noise', noise, 'an object { nodes, links, triangles }, as the signal is one');
}

/** The signal, with a gap for each value whose noise is infinite. */
export function withoutUseless(complex: Counts, signal: unknown, given: number | GivenNoise | undefined): unknown {
  const useless = (levels: GivenNoise[number]): levels is Float64Array =>
    typeof levels === 'object' && levels.includes(Number.POSITIVE_INFINITY);
  if (typeof given !== 'object' || !given.some(useless)) return signal;
  return listOf(copySpinor(complex, signal)).map((values, k) => {
    const levels = given[k];
    return useless(levels)
      ? values.map((value, at) => (levels[at] === Number.POSITIVE_INFINITY ? Number.NaN : value))
      : values;
  });
}

/** What is known about the noise of one signal, in its job's units. */
export interface Noise {
  /** For each dimension, whether its levels were given. */
  known: boolean[];
  /** 0, or one real a simplex. */
  levels: Address;
  /** One level a dimension, if that says all that was given, and all that is needed. The spectral fits can use no other. */
  even?: number[];
}

export function loadNoise(
  space: Space,
  given: number | GivenNoise | undefined,
  signal: Pick<Loaded, 'scale' | 'gaps'>,
  scope: Scope,
): Noise {
  const { arena, complex, size } = space;
  const { gaps, scale } = signal;
  const each = complex.counts.map((_, k) => (typeof given === 'object' ? given[k] : given));
  const known = each.map((level) => level !== undefined);
  if (given === undefined) return { known, levels: 0 };
  const offsets = offsetsOf(complex);
  const levels = scope.zeros(size);
  for (const [k, level] of each.entries()) {
    const [name, count] = [`noise.${keyOf(k)}`, offsets[k + 1] - offsets[k]];
    const own = arena.reals(past(levels, 8 * offsets[k]), count);
    if (typeof level !== 'object') own.fill((level ?? 0) / scale);
    else if (level.length !== count) {
      const expected = `${counted(count, 'value')}, one for each ${nounOf(k)}`;
      throw new DiracError('invalid-option', `${name} has ${counted(level.length, 'value')}; expected ${expected}`);
    } else {
      const mask = gaps && arena.reals(past(gaps.mask, 8 * offsets[k]), count);
      const at = level.findIndex((one, index) => Number.isNaN(one) && !mask?.[index]);
      if (at >= 0)
        throw new DiracError(
          'invalid-signal',
          `${name}[${at}] is missing (NaN) beside an observed value; expected ${NOT_NEGATIVE.words}`,
        );
      own.set(level.map((one) => (Number.isFinite(one) ? one / scale : 0)));
    }
  }
  const needed = each.filter((_, k) => offsets[k + 1] > offsets[k] && !gaps?.absent[k]);
  const even = typeof given === 'number' || needed.every((level) => typeof level === 'number' && level > 0);
  const numbers = each.map((level) => (typeof level === 'number' ? level : (needed[0] as number)) / scale);
  return { known, levels, even: even ? numbers : undefined };
}

export function refuseUneven(method: string): never {
  refuse('method', method, 'laws or auto, unless noise has one number above 0 for each observed dimension');
}
