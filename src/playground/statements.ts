// What the user knows, as the library's options.
import { DiracError } from '../errors.ts';
import type { Statements } from '../filters/statements.ts';
import { labelFinder } from '../io/dataset/labels.ts';
import { labelsIn, nodesNamed } from '../io/table/label-list.ts';
import type { Known } from './messages.ts';

export function statementsOf(
  { terminals, conserved, nonnegative, nodeValues, outliers }: Known,
  labels: readonly string[],
): Statements {
  const find = labelFinder(labels);
  const fault = (text: string): DiracError => new DiracError('invalid-option', `--terminals: ${text}`);
  const except = nodesNamed(labelsIn(terminals ?? '', find), find, fault);
  return { conserved: except.length > 0 ? { except } : conserved, nonnegative, nodeValues, outliers };
}
