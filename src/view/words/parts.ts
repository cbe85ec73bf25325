// What a decomposition found, in sentences.
import { counted } from '../../errors.ts';
import type { Decomposition } from '../../filters/result.ts';
import type { Dataset } from '../../io/dataset/dataset.ts';
import { shortLabel } from '../../io/dataset/labels.ts';
import { percent } from './phrases.ts';

export function partsSentences(
  { labels }: Pick<Dataset, 'labels'>,
  { shares, potential, blankLinks }: Decomposition,
): string[] {
  const ends = [1, -1].map((sign) =>
    potential.reduce((best, value, node) => (sign * value > sign * potential[best] ? node : best), 0),
  );
  const [top, bottom] = ends.map((node) => shortLabel(labels?.[node] ?? String(node)));
  return [
    `${percent(shares.sector1)} of the energy is gradient, which runs from low potential to high.`,
    `${percent(shares.sector2)} is curl, which circles round triangles, and ${percent(shares.harmonic)} is harmonic, which circles round holes.`,
    ...(ends[0] === ends[1] ? [] : [`The potential is highest at ${top}, and lowest at ${bottom}.`]),
    ...(ends[0] !== ends[1] && shares.sector1 < 0.5
      ? ['It explains less than half, so a ranking by it says little.']
      : []),
    ...(blankLinks > 0 ? [`${counted(blankLinks, 'blank link was', 'blank links were')} left out.`] : []),
  ];
}
