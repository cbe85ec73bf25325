// Real data sets. The Florentine network ships with the project; the others are read from $DIRAC_SP_DATA/data.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ReadOptions, type ReadResult, readDataset, type Source } from '../src/io/index.ts';

const sourceOf = (name: string): Source => ({ name, bytes: readFileSync(name) });

export function florentine(): Promise<ReadResult> {
  return readDataset({ complex: sourceOf(join(import.meta.dirname, '..', 'examples', 'data', 'florentine.csv')) });
}

function external(...parts: string[]): Source | undefined {
  const path = join(process.env.DIRAC_SP_DATA ?? '.', 'data', ...parts);
  if (existsSync(path)) return sourceOf(path);
  console.error(`${path} is absent, so what needs it is left out. docs/paper.md says where to get the data.`);
  return undefined;
}

/** The cells of a table that has no quotes. */
export const tableRows = (...parts: string[]): string[][] | undefined => {
  const source = external(...parts);
  return (
    source &&
    new TextDecoder()
      .decode(source.bytes)
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','))
  );
};

export function town(): Promise<ReadResult> {
  return readDataset({ links: sourceOf(join(import.meta.dirname, '..', 'examples', 'data', 'town-truth.csv')) });
}

export async function drifters(): Promise<ReadResult | undefined> {
  const links = external('drifters', 'links.csv');
  return (
    links &&
    readDataset({
      links,
      triangles: external('drifters', 'triangles.csv'),
      positions: external('drifters', 'positions.csv'),
    })
  );
}

/** By default the net flows, with every triangle filled. */
export async function roads(
  name: 'anaheim' | 'chicago-sketch',
  options: ReadOptions = { duplicates: 'sum', fillTriangles: true },
): Promise<ReadResult | undefined> {
  const links = external('traffic', `${name}_flow.tntp`);
  return links && readDataset({ links }, { valueColumns: ['Volume'], ...options });
}

export async function paperNgf(): Promise<ReadResult | undefined> {
  const links = external('ngf20', 'NGF_edgelist.edges');
  const triangles = links && external('ngf20', 'NGF_triangles_d2.txt');
  return triangles && readDataset({ complex: [links, triangles] });
}

/** One column of a data set's links, and maybe one of its nodes, with every triangle filled. */
export async function network(
  name: string,
  column: string,
  withNodes = false,
  options: ReadOptions = {},
): Promise<ReadResult | undefined> {
  const links = external(name, 'links.csv');
  const nodes = withNodes ? external(name, 'nodes.csv') : undefined;
  return links && readDataset({ links, nodes }, { valueColumns: [column], fillTriangles: true, ...options });
}
