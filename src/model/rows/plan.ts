// Gathers a model's variables, groups and blocks of rows, and lays them out as assembly/model/rows.ts describes.

import { type Address, past } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { Shape } from '../../wasm/generated/constants.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { PRIORS } from '../priors.ts';

export type Rows = Struct<'Rows'>;

/** Rows that share a variance. */
export interface Group {
  /** Its kind and its dimension, such as "balance 1". A fit keeps its variance under this name. */
  name: string;
  role: 'law' | 'reading';
  /** Its variance, unless that is learned. 0 makes it exact. */
  variance?: number;
  /** The least that its learned variance may be. */
  least?: number;
  /** The factor on the square of a row's value, which is added to its variance. Default 0. */
  proportional?: number | 'learned';
  /** Whether its rows may be exceptions. */
  exceptions?: boolean;
  /** How many of its rows are expected beforehand to have the largest of those variances. */
  freeRows?: number;
  /** Whether it is a law that real networks obey exactly. */
  mayBeExact?: boolean;
  /** The group whose variances it shares. */
  like?: string;
  /** Whether it says only how large a value may be, and nothing of which it is. */
  vague?: boolean;
}

/** A matrix that acts on the variables from `first` on: the identity, Bᵀ, B, or one column. */
export interface Term {
  shape: keyof typeof Shape;
  first: number;
  boundary?: Struct<'BoundaryMatrix'>;
  factor?: number;
  /** The name of a learned factor. */
  coupling?: string;
  rowScale?: Address;
  columnScale?: Address;
}

export interface Block {
  group: Group;
  count: number;
  /** A sum of terms; or the first of the variables that its rows hold singly. */
  terms: Term[] | number;
  /** The cell of each row, if not its own number. */
  cells?: Address;
  /** A factor on each row's variance. */
  relative?: Address;
  /** Rows whose mark has this value belong to another group, or to none. */
  apart?: { marks: Address; mark: number; group?: Group }[];
}

/** A group as it lies among the rows and the parameters. Other groups' rows may lie in its range too. */
export interface RowGroup extends Group {
  index: number;
  begin: number;
  end: number;
  /** The index of its variance. That of its proportional part follows. */
  parameter: number;
}

export interface Layout {
  rows: Rows;
  groups: RowGroup[];
  /** Each parameter's name. */
  names: string[];
  /** The indices of the couplings. */
  couplings: number[];
  /** The indices of K, in runs of like variables or like long rows. Each run leans mostly on those before it. */
  runs: { begin: number; end: number }[];
}

/** The index of the least variance that a law's row has. */
export const LEAST_OF_LAW = 2;

export const proportionalName = (name: string): string => `${name}, proportional`;

export class Plan {
  /** For what is needed only until the rows are laid out. */
  readonly work: Scope;
  private readonly blocks: Block[] = [];
  private variables = 0;
  private readonly runs: (Layout['runs'][number] & { field: boolean })[] = [];

  constructor(work: Scope) {
    this.work = work;
  }

  /** Returns the first of the new variables. They are a `field` if rows take their differences, and not their sums. */
  addVariables(count: number, field: boolean): number {
    this.runs.push({ begin: this.variables, end: this.variables + count, field });
    this.variables += count;
    return this.variables - count;
  }

  add(block: Block): void {
    if (block.count > 0) this.blocks.push(block);
  }

  layOut(scope: Scope): Layout {
    const { arena } = scope;
    const kernels = fitKernels(arena);
    const isSingle = ({ terms }: Block): boolean => typeof terms === 'number';
    const termsOf = ({ terms }: Block): Term[] => (typeof terms === 'number' ? [] : terms);
    let [count, singles] = [0, 0];
    const groups: RowGroup[] = [];
    const blocks = this.blocks
      .toSorted((a, b) => Number(isSingle(b)) - Number(isSingle(a)))
      .map((block) => {
        const begin = count;
        count += block.count;
        if (isSingle(block)) singles = count;
        const [index, ...others] = [block, ...(block.apart ?? [])].map(({ group }) => {
          if (!group) return -1;
          const known = groups.find(({ name }) => name === group.name);
          const added = { ...group, index: groups.length, begin, end: count, parameter: 4 + 2 * groups.length };
          return known?.index ?? groups.push(added) - 1;
        });
        return { ...block, begin, index, others };
      });
    const coupled = [...new Set(blocks.flatMap(termsOf).flatMap(({ coupling }) => coupling ?? []))];
    const names = [
      'one',
      '',
      'least for a law',
      'least for a reading',
      ...groups.flatMap((group) => [group.name, proportionalName(group.name)]),
      ...coupled,
    ];
    const floats = (): Address => scope.zeros((count + 1) >> 1);
    const fields = {
      variables: this.variables,
      count,
      singles,
      own: scope.ints(singles),
      start: scope.zeros(((count - singles) >> 1) + 1),
      group: scope.bytes(count),
      target: scope.zeros(count),
      variance: scope.reals(count),
      relative: floats(),
      magnitude: floats(),
      extra: floats(),
      parameters: scope.realsFrom(names.map((_, at) => [1, 0, PRIORS.tightest, PRIORS.exact][at] ?? 0)),
      reading: scope.bytes(groups.length),
    };
    arena.bytes(fields.reading, groups.length).set(groups.map(({ role }) => Number(role === 'reading')));
    arena.floats(fields.magnitude, count).fill(1);
    let rows = newStruct(scope, 'Rows', fields);
    for (const { begin, count: own, index, others, relative, apart = [], terms, cells = 0 } of blocks) {
      arena.bytes(past(rows.group, begin), own).fill(index);
      const factors = arena.floats(past(rows.relative, 4 * begin), own);
      if (relative) factors.set(arena.reals(relative, own));
      else factors.fill(1);
      for (const [k, { marks, mark }] of apart.entries())
        if (marks) kernels.regroupRows(rows.at, begin, own, marks, mark, others[k]);
      if (typeof terms === 'number') kernels.writeOwn(rows.at, begin, own, terms, cells);
    }
    const addTerms = (writing: boolean): void => {
      for (const block of blocks)
        for (const { shape, first, boundary, factor = 1, coupling, rowScale, columnScale } of termsOf(block))
          borrow(arena, (work) => {
            const term = newStruct(work, 'Term', {
              shape: Shape[shape],
              boundary: boundary?.at,
              firstRow: block.begin,
              rowCount: block.count,
              firstVariable: first,
              coupling: coupling ? names.indexOf(coupling) : 0,
              cells: block.cells,
              rowScale,
              columnScale,
            });
            kernels.addTerm(rows.at, term.at, factor, writing);
          });
    };
    addTerms(false);
    const entries = kernels.closeCounts(rows.at);
    const arrays = { column: scope.ints(entries), coefficient: scope.reals(entries), coupling: scope.bytes(entries) };
    rows = newStruct(scope, 'Rows', { ...fields, ...arrays, entries });
    addTerms(true);
    const used = groups.filter(
      ({ index, begin, end, role, like }) =>
        (role === 'reading' && !like) || arena.bytes(rows.group, end).includes(index, begin),
    );
    // A field comes after the rows that take its differences, and a flow before those that sum it.
    const long = blocks
      .filter((block) => !isSingle(block))
      .map(({ begin, count: own }) => ({
        begin: rows.variables + begin - singles,
        end: rows.variables + begin - singles + own,
      }));
    const runs = [...this.runs.filter(({ field }) => !field), ...long, ...this.runs.filter(({ field }) => field)];
    return { rows, groups: used, names, couplings: coupled.map((name) => names.indexOf(name)), runs };
  }
}
