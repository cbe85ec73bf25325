import { sizeOf } from '../../complex/complex.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import { counted, show } from '../../errors.ts';
import { combines } from '../options.ts';
import { fileError } from '../text/source.ts';
import { type Built, buildComplex } from './cells/build.ts';
import { connectNodes, listFacesOfDrawing, positionsOf } from './cells/geometry.ts';
import type { Collector, Listing, Origin } from './collector.ts';
import type { Layer, ReadResult } from './dataset.ts';
import { blankGaps } from './gaps.ts';
import { lookAlikes } from './labels.ts';
import type { MatchedRows } from './matched.ts';
import { reversedRows } from './netting.ts';
import { gatherNoise } from './noise.ts';
import { gatherSignals } from './signals.ts';
import { gatherWeights } from './weights.ts';

/** A table of values as the user gave it, with twice the index of each row's cell, plus 1 if it runs against that; or −1. */
export type GivenTable = Origin & Record<'codes' | 'lines', Int32Array>;

const tables = new WeakMap<ReadResult, GivenTable[]>();

/** They hold on to their files, so they are kept only if the reading asked for them. */
export const tablesOf = (dataset: ReadResult): GivenTable[] => tables.get(dataset) ?? [];

/** Visits a listing's rows. A vertex that a row lacks is −1. */
function eachSimplex(listing: Listing, take: (row: number, a: number, b: number, c: number) => void): void {
  const [arities, vertices] = [listing.arities.filled, listing.vertices.array];
  for (let row = 0, at = 0; row < arities.length; at += arities[row++]) {
    take(row, vertices[at], arities[row] > 1 ? vertices[at + 1] : -1, arities[row] > 2 ? vertices[at + 2] : -1);
  }
}

/** Turns label numbers into node indices: first the nodes that have a row, then the others as they were met. */
export function numberNodes({ labels, listings, notices }: Collector): string[] {
  const chosen = labels.representatives();
  const padded = chosen.findIndex((other, label) => other !== label && /^0\d/.test(labels.list[label]));
  if (padded >= 0) {
    const both = [padded, chosen[padded]].map((label) => show(labels.list[label])).join(' and ');
    notices.push(`Labels such as ${both} are the same number, and were merged into one node.`);
  }
  const nodeOf = new Int32Array(chosen.length).fill(-1);
  const names: string[] = [];
  const meet = (label: number): number => {
    if (nodeOf[chosen[label]] < 0) nodeOf[chosen[label]] = names.push(labels.list[chosen[label]]) - 1;
    return nodeOf[chosen[label]];
  };
  for (const listing of listings) eachSimplex(listing, (_, a, b) => b < 0 && meet(a));
  for (const { vertices } of listings)
    for (let at = 0; at < vertices.length; at++) vertices.array[at] = meet(vertices.array[at]);
  return names;
}

/** Files that each have nodes which the other lacks probably count from different bases. */
function compareNodes({ listings, notices }: Collector, labels: string[]): void {
  const users = listings.map((listing) => {
    const used = new Uint8Array(labels.length);
    for (const node of listing.vertices.filled) used[node] = 1;
    return used;
  });
  for (const [k, listing] of listings.entries()) {
    const ofNodes = listing.role !== 'complex' && listing.arities.filled.every((arity) => arity === 1);
    const others = listings.flatMap((other, j) =>
      other.file !== listing.file && (ofNodes || (listing.role !== 'complex' && other.role === 'complex')) ? [j] : [],
    );
    if (others.length === 0) continue;
    const known = (node: number): boolean => others.some((j) => users[j][node]);
    const strangers = labels.flatMap((_, node) => (users[k][node] && !known(node) ? [node] : []));
    if (strangers.length === 0) continue;
    const absent = labels.findIndex((_, node) => !users[k][node] && known(node));
    const where = [...new Set(others.map((j) => listings[j].name))].join(' or ');
    const first = labels[strangers[0]];
    const shifted =
      strangers.length === 1 &&
      absent >= 0 &&
      Math.min(Number(first), Number(labels[absent])) === 0 &&
      Math.max(Number(first), Number(labels[absent])) === labels.length - 1;
    if (shifted || (absent >= 0 && strangers.length === users[k].reduce((sum, flag) => sum + flag, 0))) {
      let line = 0;
      eachSimplex(listing, (row, a, b, c) => {
        if (line === 0 && [a, b, c].includes(strangers[0])) line = listing.lines.array[row];
      });
      const cause = shifted
        ? 'one file seems to count from 0 and the other from 1'
        : 'the files have no label in common';
      throw fileError(
        listing.name,
        line,
        `the node ${show(first)} is not in ${where}, which has ${show(labels[absent])}: ${cause}`,
      );
    }
    notices.push(
      `${listing.name}: ${counted(strangers.length, 'node')}, such as ${show(first)}, not in ${where}; added to the complex.`,
    );
  }
}

/** In the order of their files. One that is given in two roles counts once. */
function featuresOf({ collector, codes }: MatchedRows): Layer['features'] {
  const byFile = new Map<string, Layer['features']>();
  for (const [k, { name, features = [] }] of collector.listings.entries()) {
    const own = byFile.set(name, byFile.get(name) ?? []).get(name) as Layer['features'];
    for (const [row, { feature, line }] of features.entries()) own[line] ??= { feature, code: codes[k][row] };
  }
  return [...byFile.values()].flat();
}

function wholeDataset(collector: Collector, labels: string[]): ReadResult {
  const { whole, listings, notices, options } = collector;
  const { name, complex, signals } = whole as NonNullable<typeof whole>;
  if (listings.length > 1 || (options.fillTriangles ?? options.fillFaces ?? options.maxDimension))
    throw fileError(
      name,
      0,
      'its cells are no simplices or polygons, so none can be added or cut; expected it alone, or with --positions',
    );
  const order = new Int32Array(sizeOf(complex)).map((_, simplex) => simplex);
  return {
    complex,
    labels,
    signals,
    order,
    ...positionsOf(collector, labels, complex.links),
    merged: 0,
    skipped: 0,
    notices,
  };
}

function buildAll(collector: Collector, labels: string[]): Built {
  const { listings, options, selfLoops, notices } = collector;
  if (options.connect) connectNodes(collector, labels, options.connect);
  const build = (): Built =>
    buildComplex(
      collector,
      labels,
      listings.some(({ role }) => role !== 'table'),
    );
  if (!options.fillFaces) return build();
  // The faces need all links, those that cells imply too.
  const before = [selfLoops.length, notices.length];
  const { links } = build().complex;
  [selfLoops.length, notices.length] = before;
  listFacesOfDrawing(collector, labels, links);
  return build();
}

export function assemble(collector: Collector, keepTables = false): ReadResult {
  const { listings, notices } = collector;
  collector.listFaces();
  blankGaps(collector);
  const labels = numberNodes(collector);
  if (listings.length > 1) compareNodes(collector, labels);
  if (collector.whole) return wholeDataset(collector, labels);
  const { complex, codes } = buildAll(collector, labels);
  const offsets = offsetsOf(complex);
  for (const [k, listing] of listings.entries()) {
    const own = codes[k];
    for (let row = 0; row < own.length; row++) if (own[row] >= 0) own[row] += 2 * offsets[listing.dimensionOf(row)];
  }

  const order = new Int32Array(sizeOf(complex));
  const listed = new Uint8Array(sizeOf(complex));
  let [count, merged] = [0, 0];
  for (const [k, listing] of listings.entries()) {
    if (listing.role !== 'table') continue;
    for (const code of codes[k]) {
      if (code < 0) continue;
      if (listed[code >> 1]) merged++;
      else order[count++] = code >> 1;
      listed[code >> 1] = 1;
    }
  }
  const rowCount = count;
  for (let simplex = 0; simplex < listed.length; simplex++) if (!listed[simplex]) order[count++] = simplex;

  const matched = { collector, complex, labels, codes };
  const [{ signals, rows }, reversed] = [gatherSignals(matched, merged > 0), reversedRows(matched)];
  const [weighted, noise] = [gatherWeights(matched), gatherNoise(matched)];
  const [{ options }, skipped] = [collector, collector.selfLoops.length];
  if (merged > 0 && rows)
    notices.push(
      `Kept ${counted(merged, 'repeated row')} apart, as readings; a row that runs the other way counts as negative.`,
    );
  else if (merged > 0)
    notices.push(
      `Merged ${counted(merged, 'row')} into an earlier row of the same simplex (${combines(options) ? `${options.duplicates} in every value column; a row that runs the other way counts as negative` : listings.some(({ additive }) => additive) ? 'they add up, as the format has it' : 'the values agree'}).`,
    );
  const alike = lookAlikes(labels);
  if (alike) notices.push(`The labels ${alike.map(show).join(' and ')} look alike, and were read as two nodes.`);
  if (labels.length === 0) notices.push('The input has no rows.');
  if (skipped > 0) notices.push(`Skipped ${counted(skipped, 'self-loop')}.`);
  const dataset: ReadResult = {
    complex: weighted,
    labels,
    signals,
    order,
    listed: rowCount,
    ...(collector.layer && { layer: { members: collector.layer, features: featuresOf(matched) } }),
    ...positionsOf(collector, labels, complex.links),
    ...(collector.geographic && { geographic: true }),
    merged: rows ? 0 : merged,
    skipped,
    notices,
    ...(noise && { noise }),
    ...(rows && { rows }),
    ...(reversed && { reversed }),
  };
  if (keepTables)
    tables.set(
      dataset,
      listings.flatMap(({ origin, signals: own, lines }, k) =>
        origin && own.length > 0 ? { ...origin, codes: codes[k], lines: lines.filled } : [],
      ),
    );
  return dataset;
}
