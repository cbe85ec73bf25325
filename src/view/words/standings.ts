// Scores in their order, and the top of that order as lines of text.
import { counted } from '../../errors.ts';
import { shortLabel } from '../../io/dataset/labels.ts';
import { isolated, withBar } from './numbers.ts';

export interface Standing {
  node: number;
  /** From 1 within its group. Equal scores share the best of their places. */
  rank: number;
  /** From 1, which is the largest. */
  group: number;
}

/** Scores that differ by less than this share of the largest differ only by the solver's error. */
const TIE = 1e-7;
const MOST = { groups: 3, ranks: 5 };

/** By group, and then from the highest score. `groups` counts from 0. */
export function standingsOf(scores: Float64Array, groups: Int32Array): Standing[] {
  const tolerance = TIE * scores.reduce((most, score) => Math.max(most, Math.abs(score)), 0);
  const nodes = [...scores.keys()].sort((a, b) => groups[a] - groups[b] || scores[b] - scores[a]);
  let [opening, leader] = [0, 0];
  const standings = nodes.map((node, at) => {
    if (groups[node] !== groups[nodes[opening]]) [opening, leader] = [at, at];
    if (scores[nodes[leader]] - scores[node] > tolerance) leader = at;
    return { node, rank: leader - opening + 1, group: groups[node] + 1 };
  });
  return standings.sort((a, b) => a.group - b.group || a.rank - b.rank || a.node - b.node);
}

/** One line for each of the largest groups. */
export function topLines(
  standings: Standing[],
  labels: readonly string[],
  scores: Float64Array,
  deviation?: Float64Array,
): string[] {
  const count = standings.at(-1)?.group ?? 0;
  const noise = TIE * scores.reduce((most, score) => Math.max(most, Math.abs(score)), 0);
  const entryOf = ({ node, rank }: Standing): string => {
    const score = withBar(Math.abs(scores[node]) > noise ? scores[node] : 0, deviation?.[node], 3);
    return `${rank}. ${isolated(shortLabel(labels[node]))} (${score})`;
  };
  const lines = Array.from({ length: Math.min(count, MOST.groups) }, (_, k) => {
    const top = standings.filter(({ group }) => group === k + 1).slice(0, MOST.ranks);
    return `The top of ${count > 1 ? `group ${k + 1}` : 'the ranking'}: ${top.map(entryOf).join(', ')}.`;
  });
  return count > MOST.groups ? [...lines, `That leaves ${counted(count - MOST.groups, 'more group')}.`] : lines;
}
