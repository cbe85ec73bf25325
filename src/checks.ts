// The checks that every public function makes on entry.
import { DiracError, type ErrorCode, show } from './errors.ts';

/** Returns `value` as a record, if it is a plain object with no key outside `known`. */
export function checkKeys<Key extends string>(
  value: unknown,
  known: readonly Key[],
  what: string,
  code: ErrorCode = 'invalid-option',
): Partial<Record<Key, unknown>> {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || ArrayBuffer.isView(value)) {
    throw new DiracError(code, `found ${show(value)} as the ${what}; expected an object { ${known.join(', ')} }`);
  }
  for (const key of Object.keys(value)) {
    if (!known.includes(key as Key)) {
      throw new DiracError(code, `unknown key ${show(key)} in the ${what}; expected one of ${known.join(', ')}`);
    }
  }
  return value;
}

/** Refuses an option's value. */
export function refuse(name: string, value: unknown, expected: string): never {
  throw new DiracError(
    'invalid-option',
    `${name} is ${value === undefined ? 'missing' : show(value)}; expected ${expected}`,
  );
}

/** A set of finite numbers, with the words that name it. */
export interface Range {
  words: string;
  holds(value: number): boolean;
}

export const FINITE: Range = { words: 'a finite number', holds: () => true };
export const NOT_NEGATIVE: Range = { words: 'a finite number ≥ 0', holds: (value) => value >= 0 };
export const POSITIVE: Range = { words: 'a finite number > 0', holds: (value) => value > 0 };

export function wholeFrom(least: number, most = Number.MAX_SAFE_INTEGER): Range {
  return {
    words: most === Number.MAX_SAFE_INTEGER ? `a whole number ≥ ${least}` : `a whole number from ${least} to ${most}`,
    holds: (value) => Number.isInteger(value) && value >= least && value <= most,
  };
}

export function checkNumber(name: string, value: unknown, range: Range): number {
  if (typeof value !== 'number' || !Number.isFinite(value) || !range.holds(value)) refuse(name, value, range.words);
  return value;
}

export function checkChoice<Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (!choices.includes(value as Choice)) refuse(name, value, `one of ${choices.map(show).join(', ')}`);
  return value as Choice;
}

export function checkFlag(name: string, value: unknown): boolean {
  return checkChoice(name, value ?? false, [false, true]);
}

/** True for an array, or a typed array of numbers. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  if (Array.isArray(value)) return true;
  return ArrayBuffer.isView(value) && 'length' in value;
}

/** `instanceof` that also holds for an array from another realm, such as a test runner's or a frame's. */
export function isTyped<Kind extends 'Float64Array' | 'Float32Array' | 'Int32Array' | 'Uint32Array' | 'Uint8Array'>(
  value: unknown,
  kind: Kind,
): value is InstanceType<(typeof globalThis)[Kind]> {
  return ArrayBuffer.isView(value) && (value as Float64Array)[Symbol.toStringTag] === (kind as string);
}
