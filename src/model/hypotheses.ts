// What a user states, and the rival hypotheses that this leaves.
import type { Arena } from '../wasm/arena.ts';
import { type Data, observedIn, type Units, unitsOf } from './data.ts';
import { EFFORT } from './priors.ts';
import { type Hypothesis, isDemand, type Relation } from './rows/model.ts';

/** Its lists run by dimension. */
export interface Premises {
  /** Whether flow balances exactly, but for leaves and terminals. */
  conserved: boolean;
  /** What the nodes' values are to the links. */
  relation?: Relation;
  relativeNoise: (number | undefined)[];
  nonnegative: boolean[];
}

/** Each dimension's units about zero, and about its mean. */
export type AllUnits = [Units, Units][];

export function measureUnits(arena: Arena, data: Data): AllUnits {
  const none = { center: 0, unit: 1 };
  return data.map(({ readings }, k) => {
    const plain = readings?.count ? unitsOf(arena, readings, false) : none;
    return [plain, k === 0 && readings?.count ? unitsOf(arena, readings, true) : plain];
  });
}

/** The hypothesis with the relations that were stated, and none where none was. */
export function statedHypothesis(data: Data, units: AllUnits, premises: Premises): Hypothesis {
  const { conserved, relation = 'unrelated', relativeNoise, nonnegative } = premises;
  const highDegree = [...data.keys()].filter((k) => data[k + 1]?.count > EFFORT.curlsEach * data[k].count);
  const plain = {
    relations: data.map((): Relation => 'unrelated'),
    units: [],
    balanced: conserved || isDemand(relation),
    relativeNoise,
    nonnegative,
    without: highDegree.map((k) => `curl ${k}`),
  };
  return withRelation(plain, units, 1, relation);
}

/** Demands add up to the flow, so they keep their zero. Any other field on the nodes is fitted about its mean. */
export function withRelation(hypothesis: Hypothesis, units: AllUnits, k: number, relation: Relation): Hypothesis {
  const relations = hypothesis.relations.map((own, at) => (at === k ? relation : own));
  return { ...hypothesis, relations, units: units.map((both) => both[isDemand(relations[1]) ? 0 : 1]) };
}

/** For each dimension that was observed with its faces, the other relations that the premises leave open. */
export function openRelations(data: Data, { conserved, relation }: Premises): [number, Relation[]][] {
  const observed = observedIn(data);
  return observed
    .filter((k) => observed.includes(k - 1) && !(k === 1 && relation))
    .map((k) => [
      k,
      k > 1
        ? ['potentials', 'proportional']
        : conserved
          ? ['potentials']
          : ['potentials', 'proportional', 'demands', 'injections'],
    ]);
}
