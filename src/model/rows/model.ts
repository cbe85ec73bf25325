// The model of one hypothesis: which rows each observed dimension gets.
import type { Arena } from '../../wasm/arena.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { type Cells, type Data, observedIn, type Readings, type Units } from '../data.ts';
import { PRIORS } from '../priors.ts';
import { addBalance } from './balance.ts';
import { addCurl } from './curl.ts';
import { parallelLinks } from './parallel.ts';
import { type Group, type Layout, Plan, type RowGroup, type Term } from './plan.ts';
import { addPotential } from './potential.ts';
import { addValues } from './size.ts';
import { addVolume } from './volume.ts';

/**
 * What the values of a dimension's faces are to it. `demands` and `injections` are in its own units, and `proportional`
 * are demands in any units. `scores` are a potential that nothing reads, and that its values follow exactly.
 */
export const RELATIONS = ['unrelated', 'potentials', 'demands', 'injections', 'proportional', 'scores'] as const;
export type Relation = (typeof RELATIONS)[number];

/** The form of a model. Its lists run by dimension. */
export interface Hypothesis {
  relations: Relation[];
  units: Units[];
  /** Whether the user stated the links' balance. */
  balanced: boolean;
  /** The noise's share of each value, where it was stated. */
  relativeNoise: (number | undefined)[];
  nonnegative: boolean[];
  /** The laws that are left out, as they would only cost time. */
  without: string[];
}

/** Values on cells whose laws scale with their size nearby, and the names of those laws' groups. */
export interface Flow {
  dimension: number;
  cells: Cells;
  /** The first of its variables. */
  values: number;
  size: string;
  balance: string;
  potential?: string;
  curl?: string;
  parallel?: string;
  volume?: string;
}

export interface Model extends Layout {
  arena: Arena;
  data: Data;
  hypothesis: Hypothesis;
  /** The first variable of each dimension that has values in the model, and that of the constant term. */
  values: number[];
  constant?: number;
  flows: Flow[];
}

export const isDemand = (relation: Relation): boolean => relation === 'demands' || relation === 'injections';

export const groupOf = ({ groups }: Layout, name: string): RowGroup | undefined =>
  groups.find((group) => group.name === name);

export const readingsIn = (layout: Layout, k: number): RowGroup => groupOf(layout, `reading ${k}`) as RowGroup;

/** A field on the nodes is smooth if its differences are small, and balance. Only a difference may be an exception, which is a step. */
function addSmoothness(plan: Plan, [nodes, links]: Data, potential: number): Flow {
  const differences = { ...links, flows: false };
  const values = addValues(plan, 'step', differences, { exceptions: true });
  addPotential(plan, { name: 'difference', variance: 0 }, differences, { values, potential });
  addBalance(plan, { ...nodes, terminals: 0 }, differences, { name: 'bend', values });
  return { dimension: 1, cells: differences, values, size: 'step', balance: 'bend' };
}

/** Demands that nothing reads are a smooth field, which is added to the sources that the balance allows. */
function demandOf(plan: Plan, data: Data, hypothesis: Hypothesis, k: number, read: number): Term | undefined {
  const { relations, units, balanced } = hypothesis;
  const [faces, cells] = data.slice(k - 1);
  if (isDemand(relations[k])) {
    const factor = units[k - 1].unit / units[k].unit / (cells.flows ? 1 : cells.typicalWeight);
    return { shape: 'Identity', first: read, factor: relations[k] === 'demands' ? -factor : factor };
  }
  if (relations[k] === 'proportional') return { shape: 'Identity', first: read, coupling: `demand factor ${k}` };
  if ((balanced && k === 1) || hypothesis.without.includes(`demand ${k}`)) return undefined;
  const first = addValues(plan, `demand ${k}`, faces, { field: true });
  addCurl(plan, { name: `demand step ${k}` }, faces, cells, first);
  return { shape: 'Identity', first, factor: -1 };
}

function addLaws(plan: Plan, data: Data, hypothesis: Hypothesis, k: number, all: number[]): Flow {
  const { relations, balanced, without } = hypothesis;
  const [[faces, cells, above], values] = [data.slice(k - 1), all[k]];
  const [balance, potential, curl, parallel, volume] = ['balance', 'potential', 'curl', 'parallel', 'volume'].map(
    (law) => `${law} ${k}`,
  );
  if (!without.includes(balance))
    addBalance(plan, faces, cells, {
      name: balance,
      values,
      demand: demandOf(plan, data, hypothesis, k, all[k - 1]),
      metered: isDemand(relations[k]) || relations[k] === 'proportional',
      stated: balanced && k === 1,
      sources: true,
    });
  const read = relations[k] === 'potentials';
  if (!without.includes(potential))
    addPotential(plan, { name: potential, mayBeExact: true, vague: true }, cells, {
      values,
      potential: read ? all[k - 1] : addValues(plan, `level ${k}`, faces, { field: true }),
      coupling: read ? `potential factor ${k}` : undefined,
    });
  if (above && !without.includes(curl) && relations[k + 1] !== 'potentials')
    addCurl(plan, { name: curl, vague: true }, cells, above, values);
  if (k === 1 && hypothesis.nonnegative[k] && !without.includes(volume)) addVolume(plan, volume, faces, cells, values);
  const pairs = parallelLinks(cells, hypothesis.nonnegative[k], plan.work)?.pairs;
  if (pairs && !without.includes(parallel)) addCurl(plan, { name: parallel, vague: true }, cells, pairs, values);
  return { dimension: k, cells, values, size: `size ${k}`, balance, potential, curl, parallel, volume };
}

function readingGroup({ relativeNoise, balanced }: Hypothesis, k: number, { level }: Readings): Group {
  const share = relativeNoise[k] ?? undefined;
  return {
    name: `reading ${k}`,
    role: 'reading',
    variance: level ? 1 : undefined,
    proportional: share === undefined ? (level ? 0 : 'learned') : share ** 2,
    // A stated balance must be stiffer than the readings that give way to it.
    least: balanced ? 10 * PRIORS.tightest : 0,
    exceptions: true,
  };
}

export function buildModel(data: Data, hypothesis: Hypothesis, scope: Scope, learning = false): Model {
  const { arena } = scope;
  const { relations, units, nonnegative } = hypothesis;
  const values: number[] = [];
  const flows: Flow[] = [];
  let constant: number | undefined;
  const layout = borrow(arena, (work) => {
    const plan = new Plan(work);
    for (const k of observedIn(data)) {
      const { count, boundary } = data[k];
      const readings = data[k].readings as Readings;
      let terms: Term[] | number;
      if (relations[k] === 'scores') {
        values[k - 1] = addValues(plan, `level ${k}`, data[k - 1], { field: true });
        terms = [{ shape: 'Faces', first: values[k - 1], boundary }];
        if (readings.covariate) {
          constant = plan.addVariables(1, true);
          plan.add({ group: { name: 'constant', role: 'law', variance: PRIORS.loosest }, count: 1, terms: constant });
          terms.push({ shape: 'Constant', first: constant, rowScale: readings.covariate });
        }
      } else {
        const exceptions = k === 0 && isDemand(relations[1]);
        terms = values[k] = addValues(plan, `size ${k}`, data[k], {
          field: k === 0,
          exceptions,
          least: exceptions ? 0 : PRIORS.quiet,
        });
        if (k > 0) flows.push(addLaws(plan, data, hypothesis, k, values));
        else if (data[1] && relations[1] === 'unrelated') flows.push(addSmoothness(plan, data, values[0]));
        else if (data[1] && relations[1] !== 'potentials') addCurl(plan, { name: 'step' }, data[0], data[1], values[0]);
      }
      const group = readingGroup(hypothesis, k, readings);
      // A meter that reads exactly zero is idle or dead. It says nothing of the others' noise, so nothing is learned from it, and
      // its chance of a fault is its own. Among margins, zero is a draw.
      const idling =
        k === observedIn(data).at(-1) &&
        relations[k] !== 'scores' &&
        arena.kernels.largestMagnitude(readings.value, 0, readings.count) > 0;
      const zeros = learning ? undefined : { ...group, name: `zero ${k}`, like: group.name };
      const apart = idling ? [{ marks: readings.value, mark: 0, group: zeros }] : [];
      plan.add({ group, count: readings.count, cells: readings.cell, terms, apart });
      if (nonnegative[k]) {
        const bound: Group = { name: `bound ${k}`, role: 'reading', variance: PRIORS.tightest };
        plan.add({ group: bound, count, terms, relative: work.filled(count, Number.POSITIVE_INFINITY) });
      }
    }
    return plan.layOut(scope);
  });
  const { rows } = layout;
  for (const k of observedIn(data)) {
    const { begin } = readingsIn(layout, k);
    fitKernels(arena).writeReadings(rows.at, begin, (data[k].readings as Readings).at, units[k].center, units[k].unit);
  }
  return { ...layout, arena, data, hypothesis, values, constant, flows };
}
