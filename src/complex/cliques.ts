// Lists a graph's 3-cliques in O(L^1.5) time: each link is followed only from its end of lower degree.
import type { Incidence } from './faces.ts';
import { checkSize } from './limits.ts';
import { PairTable } from './pair-table.ts';

/** Each node's links towards nodes of higher degree: `next` holds the far node and `via` the link. */
function orientByDegree(
  nodeCount: number,
  links: Int32Array,
): { start: Int32Array; next: Int32Array; via: Int32Array } {
  const degree = new Int32Array(nodeCount);
  for (const node of links) degree[node]++;
  const lowEnd = (link: number): number => {
    const [a, b] = [links[2 * link], links[2 * link + 1]];
    return degree[a] < degree[b] || (degree[a] === degree[b] && a < b) ? 0 : 1;
  };
  const linkCount = links.length / 2;
  const start = new Int32Array(nodeCount + 1);
  for (let link = 0; link < linkCount; link++) start[links[2 * link + lowEnd(link)]]++;
  for (let node = 0; node < nodeCount; node++) start[node + 1] += start[node];
  const next = new Int32Array(linkCount);
  const via = new Int32Array(linkCount);
  for (let link = linkCount - 1; link >= 0; link--) {
    const end = lowEnd(link);
    const at = --start[links[2 * link + end]];
    next[at] = links[2 * link + 1 - end];
    via[at] = link;
  }
  return { start, next, via };
}

/** The given triangles, then every other 3-clique with its nodes in rising order. */
export function fillCliques(nodeCount: number, { links, faces }: Incidence, given: Int32Array): Int32Array {
  const { start, next, via } = orientByDegree(nodeCount, links);
  const visit = (found: (a: number, b: number, c: number, ab: number, bc: number) => void): void => {
    const marked = new Int32Array(nodeCount);
    for (let a = 0; a < nodeCount; a++) {
      for (let at = start[a]; at < start[a + 1]; at++) marked[next[at]] = a + 1;
      for (let at = start[a]; at < start[a + 1]; at++) {
        const b = next[at];
        for (let on = start[b]; on < start[b + 1]; on++)
          if (marked[next[on]] === a + 1) found(a, b, next[on], via[at], via[on]);
      }
    }
  };

  let count = 0;
  visit(() => checkSize(nodeCount + via.length + ++count, 'filling the triangles'));

  // Any two of its links name a triangle.
  const known = new PairTable(faces.length);
  for (let at = 0; at < faces.length; at++) {
    const [one, other] = [faces[at] >> 1, faces[at % 3 === 2 ? at - 2 : at + 1] >> 1];
    known.getOrSet(Math.min(one, other), Math.max(one, other), 0);
  }
  const triangles = new Int32Array(3 * count);
  triangles.set(given);
  let at = given.length;
  visit((a, b, c, ab, bc) => {
    if (known.get(Math.min(ab, bc), Math.max(ab, bc)) >= 0) return;
    const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
    triangles[at++] = low;
    triangles[at++] = a + b + c - low - high;
    triangles[at++] = high;
  });
  return triangles;
}
