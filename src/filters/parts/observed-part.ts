// A signal with blank links is decomposed on the complex of the others, as in HodgeRank (Jiang, Lim, Yao and Ye, 2011).
import { bettiNumbers } from '../../complex/betti.ts';
import { facesOf, SimplicialComplex } from '../../complex/complex.ts';
import { offsetsOf, refuseValue, type Spinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { Decomposition } from '../result.ts';

export interface ObservedPart {
  complex: SimplicialComplex;
  signal: Spinor;
  /** Puts a result of that complex on the whole one. */
  widen(result: Decomposition): Decomposition;
}

const placesWhere = (count: number, holds: (at: number) => boolean): Int32Array =>
  new Int32Array(count).map((_, at) => at).filter(holds);
const taken = (values: Float64Array, places: Int32Array): Float64Array => Float64Array.from(places, (at) => values[at]);
const tuplesAt = (list: Int32Array, arity: number, places: Int32Array): Int32Array =>
  new Int32Array(arity * places.length).map((_, at) => list[arity * places[Math.floor(at / arity)] + (at % arity)]);

function spread(values: Float64Array, places: Int32Array, count: number): Float64Array {
  const all = new Float64Array(count).fill(Number.NaN);
  for (const [k, at] of places.entries()) all[at] = values[k];
  return all;
}

export function observedPart(whole: SimplicialComplex, signal: Spinor): ObservedPart {
  const { nodeCount, linkCount, triangleCount, weights } = whole;
  const faces = facesOf(whole);
  const absent = signal.links.every(Number.isNaN);
  const isKept = (link: number): boolean => absent || !Number.isNaN(signal.links[link]);
  const links = placesWhere(linkCount, isKept);
  const triangles = placesWhere(triangleCount, (at) => [0, 1, 2].every((side) => isKept(faces[3 * at + side] >> 1)));
  const gap = signal.triangles.every(Number.isNaN)
    ? undefined
    : triangles.find((at) => Number.isNaN(signal.triangles[at]));
  if (gap !== undefined) refuseValue(whole, offsetsOf(whole)[2] + gap, Number.NaN, 'signal');
  const narrow = (all: Spinor): Spinor => ({
    nodes: all.nodes,
    links: taken(all.links, links),
    triangles: taken(all.triangles, triangles),
  });
  const complex = SimplicialComplex.from({
    nodeCount,
    links: tuplesAt(whole.links, 2, links),
    triangles: tuplesAt(whole.triangles, 3, triangles),
    weights: weights && { ...weights, ...narrow(weights) },
  });
  const widened = (part: Spinor): Spinor => ({
    nodes: part.nodes,
    links: spread(part.links, links, linkCount),
    triangles: spread(part.triangles, triangles, triangleCount),
  });
  const blankLinks = linkCount - links.length;
  const lost =
    triangleCount > triangles.length ? `, and with them ${counted(triangleCount - triangles.length, 'triangle')}` : '';
  const warnings = [
    `Left out ${counted(blankLinks, 'blank link')}${lost}. The parts are those of the links that were observed.`,
  ];
  const pieces = bettiNumbers(complex)[0];
  if (pieces > bettiNumbers(whole)[0])
    warnings.push(
      `The observed links leave the nodes in ${counted(pieces, 'group')}, and potentials compare only within one.`,
    );
  return {
    complex,
    signal: narrow(signal),
    widen: (result) => ({
      ...result,
      sector1: widened(result.sector1),
      sector2: widened(result.sector2),
      harmonic: widened(result.harmonic),
      curl: spread(result.curl, triangles, triangleCount),
      blankLinks,
      warnings: [...warnings, ...result.warnings],
    }),
  };
}
