// One hour of the United States' grid, and one flood of the Danube, as snapshots.
import { SimplicialComplex } from '../../src/index.ts';
import { tableRows } from '../data.ts';

export interface GridHour {
  complex: SimplicialComplex;
  names: string[];
  injections: Float64Array;
  /** Each tie as each of its ends reports it, in the link's direction; NaN where one does not. */
  reports: [Float64Array, Float64Array];
}

export function gridHours(): GridHour[] {
  const [injections, interchange] = [tableRows('eia', 'injections.csv'), tableRows('eia', 'interchange.csv')];
  if (!injections || !interchange) return [];
  const names = [...new Set([...injections[0].slice(1), ...interchange.slice(1).flatMap((row) => row.slice(1, 3))])];
  const endsOf = (row: string[]): number[] => [names.indexOf(row[1]), names.indexOf(row[2])];
  const keyOf = (row: string[]): string => String(endsOf(row).sort((a, b) => a - b));
  const ties = [...new Set(interchange.slice(1).map(keyOf))];
  const complex = SimplicialComplex.from({
    nodeCount: names.length,
    links: ties.map((key) => key.split(',').map(Number)),
  });
  const numberOf = (cell = ''): number => (cell === '' ? Number.NaN : Number(cell));
  return injections.slice(1).map(([time, ...cells]) => {
    const reports = [0, 1].map(() => new Float64Array(ties.length).fill(Number.NaN)) as GridHour['reports'];
    for (const row of interchange.filter(([own]) => own === time)) {
      const [from, to] = endsOf(row);
      reports[Number(from > to)][ties.indexOf(keyOf(row))] = Math.sign(to - from) * numberOf(row[3]);
    }
    return { complex, names, injections: Float64Array.from(names, (_, node) => numberOf(cells[node])), reports };
  });
}

/** The peaks of each flood, on the links of the river. The first link is the outlet. */
export function danubeFloods(): { complex: SimplicialComplex; floods: Float64Array[] } | undefined {
  const [links, peaks] = [tableRows('danube', 'links.csv')?.slice(1), tableRows('danube', 'peaks.csv')];
  if (!links || !peaks) return undefined;
  const names = [...new Set(links.flatMap((row) => row.slice(1)))];
  return {
    complex: SimplicialComplex.from({ links: links.map((row) => row.slice(1).map((name) => names.indexOf(name))) }),
    floods: peaks.slice(1).map((row) => Float64Array.from(links, ([id]) => Number(row[peaks[0].indexOf(id)]))),
  };
}
