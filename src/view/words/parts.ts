// What a decomposition found, in sentences.

import type { CellComplex } from '../../complex/complex.ts';
import { boundaryOf } from '../../complex/complex.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import { groupsOf } from '../../filters/measured/ranking.ts';
import type { Decomposition } from '../../filters/result.ts';
import type { Dataset } from '../../io/dataset/dataset.ts';
import { shortLabel } from '../../io/dataset/labels.ts';
import { inOwnArena } from '../../wasm/scope.ts';
import { type Loop, largest, misfitOf, worstLoops } from './loops.ts';
import { isolated, percent, rounded } from './numbers.ts';
import { MOST_TOLD } from './phrases.ts';
import { type Standing, standingsOf } from './standings.ts';

/** Each node's group, from 0 for the largest. A blank link joins nothing, and is NaN in the parts. */
export function groupsIn({ nodeCount, links }: CellComplex, { sector1, blankLinks }: Decomposition): Int32Array {
  const ends = blankLinks > 0 ? links.filter((_, at) => !Number.isNaN(sector1.links[at >> 1])) : links;
  return inOwnArena((scope) => groupsOf(nodeCount, ends, scope));
}

export function groupSentences(groups: Int32Array): string[] {
  const count = groups.reduce((most, group) => Math.max(most, group + 1), 0);
  return count > 1
    ? [`The nodes fall into ${counted(count, 'group')} that no observed link joins, whose potentials do not compare.`]
    : [];
}

/** What the command, the report and the playground all tell of a decomposition. */
export interface PartsAccount {
  sentences: string[];
  /** Those among them that say where the links disagree. */
  disagreements: string[];
  standings: Standing[];
  loops: Loop[];
}

type Named = Pick<Dataset, 'complex' | 'labels'>;
const labelIn = ({ labels }: Named, node: number): string => shortLabel(labels?.[node] ?? String(node));

function loopSentences(dataset: Named, parts: Decomposition, loops: Loop[]): string[] {
  if (loops.length === 0) return [];
  const pathOf = (nodes: number[]): string => nodes.map((node) => isolated(labelIn(dataset, node))).join(' → ');
  const told = loops.slice(0, MOST_TOLD).map(({ nodes, sum }) => {
    const path =
      nodes.length > 8 ? `${pathOf(nodes.slice(0, 6))} → …, of ${nodes.length} links` : pathOf([...nodes, nodes[0]]);
    return `${path} (${rounded(sum, 3)})`;
  });
  const [link] = largest(dataset.complex.linkCount, (at) => Math.abs(misfitOf(parts, at)), 1);
  return [
    `The links add up to most round ${told.join('; ')}.`,
    ...(link === undefined
      ? []
      : [
          `The link furthest from the potential is ${pathOf(dataset.complex.verticesOf(1, link))}, which is ${rounded(Math.abs(misfitOf(parts, link)), 3)} too ${misfitOf(parts, link) > 0 ? 'high' : 'low'}.`,
        ]),
  ];
}

export function accountOfParts(dataset: Named, { links }: Spinor, parts: Decomposition): PartsAccount {
  const [groups, observed] = [groupsIn(dataset.complex, parts), !links.every(Number.isNaN)];
  const loops = observed ? worstLoops(dataset.complex, links, parts) : [];
  const disagreements = loopSentences(dataset, parts, loops);
  const standings = observed ? standingsOf(parts.potential, groups) : [];
  return { sentences: [...partsSentences(dataset, parts, groups), ...disagreements], disagreements, standings, loops };
}

function partsSentences(dataset: Named, parts: Decomposition, groups: Int32Array): string[] {
  const [{ complex }, { shares, potential, blankLinks }] = [dataset, parts];
  const ends = [1, -1].map((sign) =>
    potential.reduce((best, value, node) => (sign * value > sign * potential[best] ? node : best), 0),
  );
  const [top, bottom] = ends.map((node) => isolated(labelIn(dataset, node)));
  return [
    `${percent(shares.sector1)} of the energy is gradient, which runs from low potential to high.`,
    `${percent(shares.sector2)} is curl, which circles round ${boundaryOf(complex, 2).width === 3 ? 'triangles' : 'polygons'}, and ${percent(shares.harmonic)} is harmonic, which circles round holes.`,
    ...(shares.higher
      ? [`${percent(shares.higher.reduce((sum, share) => sum + share))} lies in the sectors above these.`]
      : []),
    ...(ends[0] === ends[1] ? [] : [`The potential is highest at ${top}, and lowest at ${bottom}.`]),
    ...(ends[0] === ends[1] ? [] : groupSentences(groups)),
    ...(ends[0] !== ends[1] && shares.sector1 < 0.5
      ? ['It explains less than half, so a ranking by it says little.']
      : []),
    ...(blankLinks > 0 ? [`${counted(blankLinks, 'blank link was', 'blank links were')} left out.`] : []),
  ];
}
