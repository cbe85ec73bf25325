// The sentences for results that are made by hand.
import { expect, test } from 'vitest';
import { SimplicialComplex } from '../../src/index.ts';
import { labelFindings } from '../../src/view/words/findings.ts';
import { sentencesOf } from '../../src/view/words/sentences.ts';

const LINKS = 100;
const complex = SimplicialComplex.from({ links: Array.from({ length: LINKS }, (_, k) => [k, k + 1]) });
const dataset = { complex, labels: Array.from({ length: LINKS + 1 }, (_, node) => `n${node}`) };
const spinorOf = (value) => ({
  nodes: new Float64Array(LINKS + 1),
  links: new Float64Array(LINKS).fill(value),
  triangles: new Float64Array(),
});
const onLinks = (links) => ({ nodes: [], links, triangles: [] });
const RESULT = {
  ...{ signal: spinorOf(1), method: 'laws', sectors: [], converged: true, warnings: [], unobserved: 0, filled: 0 },
  ...{ noise: 0, noiseLevels: { links: 0 }, outliers: onLinks([]), laws: { sources: [], sinks: [] } },
};
const told = (result, premises) =>
  sentencesOf(labelFindings(dataset, { ...RESULT, ...result }, spinorOf(1), premises)).join(' ');

test.each([
  ['none was there', {}, {}, /No noise was found/],
  ['0 was given', {}, { noise: 0 }, /was given as 0/],
  ['values moved', { signal: spinorOf(2) }, {}, /could not be told/],
  ['some may hide', { warnings: ['The links may hold noise of about 3.'] }, {}, /could not be told/],
  ['it was estimated', { noiseLevels: { links: 2 } }, {}, /about 2 on links\. .* taken for noise.*--noise/],
  ['it was given', { noiseLevels: { links: 2 } }, { noise: 2 }, /about 2 on links \(as given\)\. No value/],
])('the noise, where %s', (_, result, premises, pattern) => expect(told(result, premises)).toMatch(pattern));

test('--terminals is named for a source that is no leaf', () => {
  const withSink = (node) =>
    told({
      laws: { balance: { misfit: 0.3, typicalMisfit: 0 }, sources: [{ node: 0, flow: 1 }], sinks: [{ node, flow: 1 }] },
      assumptions: { stated: [], learned: ['conserved'], untested: [] },
    });
  expect(withSink(7)).toMatch(/--conserved, and name with --terminals .* such as n7\./);
  expect(withSink(LINKS)).toMatch(/state it with --conserved\./);
});

test('a summary counts all undetermined values, and lists only the first', () => {
  const result = {
    ...RESULT,
    undetermined: onLinks([...Array(LINKS).keys()]),
    nextReading: { dimension: 'links', index: 50 },
  };
  const { count, values } = labelFindings(dataset, result).undetermined;
  expect([count, values.length]).toEqual([100, 20]);
  expect(told(result)).toMatch(/100 values are undetermined, such as link n0 → n1;.* help most on link n50 → n51\./);
});
