// Numbers and simplices as a sentence has them.
import { NOUNS } from '../../io/dataset/collector.ts';
import type { Labelled } from './findings.ts';

export const rounded = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export const nameOf = ({ simplex }: Pick<Labelled, 'simplex'>): string =>
  `${NOUNS[simplex.length - 1]} ${simplex.join(simplex.length === 2 ? ' → ' : ', ')}`;

/** How many examples a sentence gives. */
export const MOST_TOLD = 3;

/** "a, b and c" */
export const listed = (items: string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
