// What a decomposition found, in sentences.

import type { CellComplex } from '../../complex/complex.ts';
import { boundaryOf } from '../../complex/complex.ts';
import { counted } from '../../errors.ts';
import { groupsOf } from '../../filters/measured/ranking.ts';
import type { Decomposition } from '../../filters/result.ts';
import type { Dataset } from '../../io/dataset/dataset.ts';
import { shortLabel } from '../../io/dataset/labels.ts';
import { inOwnArena } from '../../wasm/scope.ts';
import { percent } from './phrases.ts';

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

export function partsSentences(
  { complex, labels }: Pick<Dataset, 'complex' | 'labels'>,
  parts: Decomposition,
): string[] {
  const { shares, potential, blankLinks } = parts;
  const ends = [1, -1].map((sign) =>
    potential.reduce((best, value, node) => (sign * value > sign * potential[best] ? node : best), 0),
  );
  const [top, bottom] = ends.map((node) => shortLabel(labels?.[node] ?? String(node)));
  return [
    `${percent(shares.sector1)} of the energy is gradient, which runs from low potential to high.`,
    `${percent(shares.sector2)} is curl, which circles round ${boundaryOf(complex, 2).width === 3 ? 'triangles' : 'polygons'}, and ${percent(shares.harmonic)} is harmonic, which circles round holes.`,
    ...(shares.higher
      ? [`${percent(shares.higher.reduce((sum, share) => sum + share))} lies in the sectors above these.`]
      : []),
    ...(ends[0] === ends[1] ? [] : [`The potential is highest at ${top}, and lowest at ${bottom}.`]),
    ...(ends[0] === ends[1] ? [] : groupSentences(groupsIn(complex, parts))),
    ...(ends[0] !== ends[1] && shares.sector1 < 0.5
      ? ['It explains less than half, so a ranking by it says little.']
      : []),
    ...(blankLinks > 0 ? [`${counted(blankLinks, 'blank link was', 'blank links were')} left out.`] : []),
  ];
}
