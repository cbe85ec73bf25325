// Numbers and simplices as a sentence has them.
import { NOUNS } from '../../io/dataset/collector.ts';
import type { Suspect } from './findings.ts';

export const rounded = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export const nameOf = ({ simplex }: Pick<Suspect, 'simplex'>): string =>
  `${NOUNS[simplex.length - 1]} ${simplex.join(simplex.length === 2 ? ' → ' : ', ')}`;
