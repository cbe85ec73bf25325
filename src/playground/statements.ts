// What the user knows, as the library's options.
import { DiracError } from '../errors.ts';
import type { Statements } from '../filters/statements.ts';
import { labelFinder } from '../io/dataset/labels.ts';
import { labelsIn, unknownLabels } from '../io/table/label-list.ts';
import type { Known } from './messages.ts';

export function statementsOf(
  { terminals, conserved, nonnegative, nodeValues, outliers }: Known,
  labels: readonly string[],
): Statements {
  const find = labelFinder(labels);
  const given = labelsIn(terminals ?? '', find);
  const unknown = given.filter((label) => find(label) === undefined);
  if (unknown.length > 0) throw new DiracError('invalid-option', `--terminals: ${unknownLabels(unknown)}`);
  const except = [...new Set(given.map((label) => find(label) as number))];
  return { conserved: except.length > 0 ? { except } : conserved, nonnegative, nodeValues, outliers };
}
