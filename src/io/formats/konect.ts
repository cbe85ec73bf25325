// KONECT's edge lists: two nodes, then maybe a weight and a time. Each side of a bipartite one counts from 1.
import { delimitedGrid } from '../table/delimited.ts';
import { headedGrid, type TypedRows } from '../table/grid.ts';
import { type Format, readRowsAs } from './format.ts';

export const konect: Format = {
  recognises: ({ head }) => /^% *(?:bip\b|a?sym\b.*\n(?:%.*\n)*(?:\S+[ \t]+){2}\S)/.test(head),
  read(file) {
    file.expectRole('a KONECT edge list', 'links', 'complex', 'table');
    const { name, text, head, role, collector } = file;
    const grid = delimitedGrid(text, { delimiter: 'space' });
    const sides = /^% *bip/.test(head) ? ['L', 'R'] : ['', ''];
    const width = grid.sample.find(({ cells }) => !cells[0].startsWith('%'))?.cells.length ?? 2;
    const names = ['source', 'target', 'value'].slice(0, role === 'complex' ? 2 : Math.max(2, width));
    const rows: TypedRows = (take) =>
      grid.each((cells, line) => {
        if (!cells[0].startsWith('%'))
          take(
            cells.slice(0, names.length).map((cell, k) => (sides[k] ?? '') + cell),
            line,
          );
      });
    if (sides[0])
      collector.notices.push(`${name} is bipartite, so its two sides are labelled L1, L2, … and R1, R2, ….`);
    if (width > 3) collector.notices.push(`${name}: left out the times in column 4.`);
    readRowsAs(role, headedGrid(name, names, rows, 2), collector);
    // In these kinds, each row is one event.
    collector.listings[collector.listings.length - 1].additive =
      /^% *\w+\s+(?:positive|multiposweighted|multisigned|dynamic)\b/.test(head);
  },
};
