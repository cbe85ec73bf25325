// Rows that repeat a vertex. A few may be skipped; many show that the file was read as something that it is not.
import { counted, show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import type { Collector } from './collector.ts';

export function checkSelfLoops({ selfLoops, options }: Collector): void {
  for (const listing of new Set(selfLoops.map((loop) => loop.listing))) {
    const own = selfLoops.filter((loop) => loop.listing === listing);
    const { line, label } = own.reduce((first, loop) => (loop.line < first.line ? loop : first));
    const rows = listing.arities.length + own.filter((loop) => loop.unlisted).length;
    if (options.skipSelfLoops && own.length < rows) continue;
    const cause = `the vertex ${show(label)} is repeated`;
    if (own.length > rows / 2) {
      const advice = 'If some columns hold values, name the others with --vertex-columns; for a matrix, see --read-as';
      throw fileError(
        listing.name,
        line,
        `${cause}, as one is in ${own.length} of its ${counted(rows, 'row')}, so they are no simplices. ${advice}`,
      );
    }
    if (listing.role === 'complex' && own.every(({ third }) => third)) {
      const advice =
        'if the columns after the second hold values, use --vertex-columns 1,2; or --skip-self-loops skips such rows';
      throw fileError(listing.name, line, `${cause}; ${advice}`);
    }
    const text = `${cause}, which makes a self-loop; --skip-self-loops skips ${own.length > 1 ? `the ${own.length} such rows` : 'it'}`;
    throw fileError(listing.name, line, text, { skipSelfLoops: true });
  }
}
