// What a caller knows about measured data, checked once on entry.

import { checkChoice, checkKeys, checkNumber, FINITE, isList, NOT_NEGATIVE, refuse, wholeFrom } from '../checks.ts';
import type { Counts } from '../complex/complex.ts';
import type { DimensionName, SomeDimensions } from '../complex/dimensions.ts';
import { DIMENSIONS, dimensionCalled, keyOf, readDimensions } from '../complex/dimensions.ts';
import { counted, DiracError } from '../errors.ts';

export const NODE_VALUES = ['demands', 'injections', 'potentials'] as const;
export const OUTLIER_RULES = ['replace', 'keep'] as const;

/** More readings of one dimension's values, beside those in the signal. A simplex may have any number. */
export interface FurtherReadings {
  /** The simplex that each one reads. */
  index: ArrayLike<number>;
  /** In that simplex's orientation. */
  value: ArrayLike<number>;
  /** Each one's noise level. It is needed beside a `noise` for each value, and is otherwise that of its dimension. */
  noise?: ArrayLike<number>;
}

/** What is known about measured data. What is not stated is learned. Each of these needs the method `auto` or `laws`. */
export interface Statements {
  /** Flow balances exactly at every node but the leaves and those in `except`. */
  conserved?: boolean | { except: ArrayLike<number> };
  /**
   * What the nodes' values are. `demands` are exactly the flow in less the flow out, in the links' units, and `injections` are
   * their negatives. With `potentials`, the links follow the nodes' differences.
   */
  nodeValues?: (typeof NODE_VALUES)[number];
  /** No value is below zero, in the observed dimensions or in those listed. Above triangles they are called `3-cells`, and so on. */
  nonnegative?: boolean | readonly DimensionName[];
  /** Noise that is this share of each value, added in quadrature to `noise`: for all dimensions, or for each. */
  relativeNoise?: number | SomeDimensions<number>;
  /** `replace` infers a faulty value anew. `keep` lists it, and treats it as an ordinary reading. Default `replace`. */
  outliers?: (typeof OUTLIER_RULES)[number];
  /** Further readings of this one signal. Not for a batch. */
  readings?: SomeDimensions<FurtherReadings>;
}

export const STATEMENT_KEYS = [
  'conserved',
  'nodeValues',
  'nonnegative',
  'relativeNoise',
  'outliers',
  'readings',
] as const;

/** Statements that have been checked, as plain data. Its lists run by dimension. */
export interface Stated {
  /** Present if flow is conserved. */
  terminals?: number[];
  nodeValues?: Statements['nodeValues'];
  nonnegative?: true | boolean[];
  /** One share for all dimensions, or a list. */
  relativeNoise?: number | (number | undefined)[];
  keep?: true;
  readings?: ({ index: Int32Array; value: Float64Array; noise?: Float64Array } | undefined)[];
}

function listIn(value: unknown, name: string, expected: string): ArrayLike<unknown> {
  return isList(value) ? value : refuse(name, value, expected);
}

function readFurther(given: unknown, name: string): NonNullable<Stated['readings']>[number] {
  if (given === undefined) return undefined;
  const lists = checkKeys(given, ['index', 'value', 'noise'], `option ${name}`);
  const { length } = listIn(lists.index, `${name}.index`, 'an array of simplices');
  const numbers = (key: keyof typeof lists, range = FINITE): Float64Array => {
    const [label, expected] = [`${name}.${key}`, `${counted(length, 'number')}, one for each index`];
    const list = listIn(lists[key], label, expected);
    if (list.length !== length) refuse(label, list, expected);
    return Float64Array.from(list, (one, at) => checkNumber(`${label}[${at}]`, one, range));
  };
  const index = Int32Array.from(numbers('index', wholeFrom(0, 2 ** 31 - 1)));
  return {
    index,
    value: numbers('value'),
    noise: lists.noise === undefined ? undefined : numbers('noise', NOT_NEGATIVE),
  };
}

/** The share of each value that is noise, in each of a complex's dimensions. */
export const sharesIn = ({ counts }: Counts, { relativeNoise }: Stated = {}): (number | undefined)[] =>
  relativeNoise === undefined
    ? []
    : counts.map((_, k) => (typeof relativeNoise === 'number' ? relativeNoise : relativeNoise[k]));

/** Undefined if nothing is stated. */
export function readStated(
  given: Partial<Record<(typeof STATEMENT_KEYS)[number], unknown>>,
  name: (option: string) => string,
): Stated | undefined {
  const { conserved, nodeValues, nonnegative, relativeNoise, outliers = 'replace', readings } = given;
  const stated: Stated = {};
  if (conserved !== undefined && conserved !== false) {
    if (typeof conserved !== 'object' && conserved !== true)
      refuse(name('conserved'), conserved, 'true, or { except }');
    const { except } = conserved === true ? { except: [] } : checkKeys(conserved, ['except'], 'option conserved');
    stated.terminals = Array.from(listIn(except, 'conserved.except', 'an array of nodes'), (node, at) =>
      checkNumber(`conserved.except[${at}]`, node, wholeFrom(0)),
    );
  }
  if (nodeValues !== undefined) stated.nodeValues = checkChoice(name('nodeValues'), nodeValues, NODE_VALUES);
  if (stated.terminals && stated.nodeValues && nodeValues !== 'potentials')
    throw new DiracError(
      'invalid-option',
      `${name('conserved')} says that flow balances, and ${name('nodeValues')} ${nodeValues} that the nodes take or give it; expected one or the other`,
    );
  if (nonnegative === true) stated.nonnegative = true;
  else if (nonnegative !== undefined && nonnegative !== false) {
    const listed = Array.from(listIn(nonnegative, name('nonnegative'), 'true, or an array of dimensions'), (one) =>
      dimensionCalled(
        dimensionCalled(one) < 0 ? checkChoice(`a dimension in ${name('nonnegative')}`, one, DIMENSIONS) : one,
      ),
    );
    stated.nonnegative = Array.from({ length: Math.min(64, Math.max(2, ...listed)) + 1 }, (_, k) =>
      listed.some((one) => Math.min(64, one) === k),
    );
  }
  if (relativeNoise !== undefined) {
    const range = { words: 'a share from 0 to 1, such as 0.05 for 5%', holds: (one: number) => one >= 0 && one <= 1 };
    const read = (share: unknown): number => checkNumber(name('relativeNoise'), share, range);
    stated.relativeNoise =
      typeof relativeNoise === 'object'
        ? readDimensions(relativeNoise, 'option relativeNoise').map((share) =>
            share === undefined ? share : read(share),
          )
        : read(relativeNoise);
  }
  if (checkChoice(name('outliers'), outliers, OUTLIER_RULES) === 'keep') stated.keep = true;
  if (readings !== undefined) {
    stated.readings = readDimensions(readings, 'option readings').map((one, k) =>
      readFurther(one, `readings.${keyOf(k)}`),
    );
  }
  return Object.keys(stated).length > 0 ? stated : undefined;
}
