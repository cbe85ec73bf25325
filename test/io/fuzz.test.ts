// Damaged files are read, or refused with the package's own error. Nothing else may come of them.
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DiracError } from '../../src/index.ts';
import { readDataset } from '../../src/io/index.ts';
import { fixture } from '../support/data.ts';
import { sourceOf } from '../support/files.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);
const PIECES = ['[', ']', '"', '\n', ';', ',', '\t', '-', '0', '1e999', 'null', '{}', '[]', '__proto__', '\xff', '\0'];
const place = fc.noBias(fc.nat(9999));
const edits = fc.array(fc.tuple(place, fc.nat(6), fc.constantFrom('', ...PIECES), fc.nat(255)), {
  minLength: 1,
  maxLength: 4,
});

/** Text has pieces cut out and put in. A binary file keeps its length, so that the damage gets past its footer. */
function damaged(bytes, all, binary) {
  return all.reduce((own, [share, cut, piece, byte]) => {
    const at = Math.floor((share / 1e4) * own.length);
    const put = binary ? Buffer.of(byte) : Buffer.from(piece, 'latin1');
    return Buffer.concat([own.subarray(0, at), put, own.subarray(at + (binary ? 1 : cut))]);
  }, bytes);
}

const CORPUS = [
  ...readdirSync(fixture('trades')).flatMap((name) => (name.startsWith('vast') ? [] : [['trades', name]])),
  ...['league.csv', 'od-rectangle.csv', 'link-performance.csv', 'twin-circuits.csv'].map((name) => ['faults', name]),
];

test.each(CORPUS)('%s/%s', (folder, name) => {
  const bytes = readFileSync(fixture(folder, name));
  const property = fc.asyncProperty(
    edits,
    fc.constantFrom('links', 'table', 'nodes', 'complex', 'positions'),
    async (all, role) => {
      const sources = {
        links: sourceOf('id,flow\nP1,1\n'),
        [role]: sourceOf(damaged(bytes, all, name.endsWith('parquet'))),
      };
      if (role === 'table' || role === 'nodes') sources.links = undefined;
      const outcome = await readDataset(sources).catch((error) => error);
      if (outcome instanceof Error) expect(outcome, outcome.stack).toBeInstanceOf(DiracError);
      else expect(outcome.labels).toHaveLength(outcome.complex.nodeCount);
    },
  );
  return fc.assert(property, { seed: 26, numRuns: RUNS });
});
