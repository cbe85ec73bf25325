// dirac-sp join

import { createReadStream, existsSync } from 'node:fs';
import { createGunzip } from 'node:zlib';
import type { Command } from 'commander';
import { listOf } from '../../complex/dimensions.ts';
import { counted, DiracError } from '../../errors.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { npyHeader } from '../../io/formats/npy.ts';
import { readBorrowed } from '../../io/read.ts';
import { fileError } from '../../io/text/source.ts';
import { Account, type Entry, openSummary, type RunFacts, SUMMARY_VERSION } from '../accounts/summary.ts';
import { loadSource } from '../files/inputs.ts';
import { checkOutputs, commitOutputs, writeOutput } from '../files/outputs.ts';
import { digestOf, RECEIPT_ENDING, receiptName, type Shard } from '../files/shards.ts';
import { destinationsOf, type Format, type OutputFlags, writeSignals } from '../files/signal-sink.ts';
import { addOutputFlags, onlyOnce, withExamples } from '../flags.ts';
import { say } from '../terminal.ts';

interface Part {
  name: string;
  signals: Entry[];
  facts: RunFacts;
  /** `run` is the same for one release's shards with the same input and options. `sha256` is that of the shard's output. */
  shard: Shard & { signals: number; format: Format; release?: string; run: string; sha256: string };
}

async function readPart(name: string): Promise<Part> {
  const receipt = receiptName(name);
  if (existsSync(name) && !existsSync(receipt))
    throw fileError(name, 0, `${receipt} is not beside it; expected the output of a finished denoise --shard`);
  const sha256 = await digestOf(name);
  const text = new TextDecoder().decode((await loadSource(receipt)).bytes);
  const parsed = await Promise.resolve(text)
    .then(JSON.parse)
    .catch(() => undefined);
  const { formatVersion, signals, shard, ...facts } = parsed ?? {};
  if (formatVersion !== SUMMARY_VERSION || !Array.isArray(signals) || !Number.isInteger(shard?.count))
    throw fileError(receipt, 0, 'this receipt is damaged, or from a later release; run the shard again');
  if (shard.sha256 !== sha256)
    throw fileError(name, 0, `it is not the file that shard ${shard.index}/${shard.count} wrote; run that shard again`);
  return { name, signals, facts, shard };
}

/** The first two releases did not name themselves, but only the second gave a filtered signal's method. */
function releaseOf({ shard, signals }: Part): string | undefined {
  if (shard.release) return `release ${shard.release}`;
  const entry = signals.find(({ error }) => error === undefined);
  return entry && ('method' in entry ? 'the second release' : 'the first release');
}

/** Releases agree on what a given τ does, while a fitted filter may improve from one to the next. */
const isFixed = ({ facts }: Part): boolean =>
  [(facts.options as { tau?: unknown } | undefined)?.tau].flat().every((tau) => typeof tau === 'number');

function checkSameRun(part: Part, first: Part): void {
  const same = (['run', 'count', 'signals', 'format'] as const).every((key) => part.shard[key] === first.shard[key]);
  const [own, other] = [part, first].map(releaseOf);
  if (own && other && own !== other && !(same && isFixed(part)))
    throw fileError(
      part.name,
      0,
      `it was written by ${own}, and ${first.name} by ${other}; expected shards of one release, so run one of the two again`,
    );
  if (same) return;
  throw fileError(
    part.name,
    0,
    `it had other input, options${own && other ? '' : ', another release'} or a different number of shards than ${first.name}; expected shards of one run`,
  );
}

function checkParts(parts: Part[]): void {
  // An early release's shard with no result in it does not tell which release that was.
  const first = parts.find(releaseOf) ?? parts[0];
  const { count } = first.shard;
  for (const [k, part] of parts.entries()) {
    const { name, shard } = part;
    checkSameRun(part, first);
    if (shard.index === parts[k - 1]?.shard.index)
      throw fileError(
        name,
        0,
        `it is shard ${shard.index}/${count}, and so is ${parts[k - 1].name}; expected each once`,
      );
  }
  const present = new Set(parts.map(({ shard }) => shard.index));
  const missing = Array.from({ length: count }, (_, k) => k + 1).filter((index) => !present.has(index));
  if (missing.length === 0) return;
  const list = missing
    .slice(0, 20)
    .map((index) => `${index}/${count}`)
    .join(', ');
  throw new DiracError(
    'invalid-file',
    `${counted(missing.length, 'shard is', 'shards are')} missing: ${list}${missing.length > 20 ? ', …' : ''}`,
  );
}

async function* joinedMatrix(parts: Part[]): AsyncGenerator<Uint8Array> {
  const size = listOf(parts[0].facts).reduce((sum, count) => sum + count);
  const header = npyHeader('<f8', [parts[0].shard.signals, size]);
  yield header;
  for (const { name } of parts) {
    const file = createReadStream(name, { highWaterMark: 2 ** 20 });
    let skip = header.length;
    for await (const piece of /\.gz$/i.test(name) ? file.pipe(createGunzip()) : file) {
      yield piece.subarray(skip);
      skip = Math.max(0, skip - piece.length);
    }
  }
}

async function run(files: string[], flags: OutputFlags & { summary?: string }): Promise<void> {
  // A pattern such as part-* also matches the receipts.
  const names = [
    ...new Set(files.map((name) => (name.endsWith(RECEIPT_ENDING) ? name.slice(0, -RECEIPT_ENDING.length) : name))),
  ];
  const destinations = destinationsOf(flags);
  checkOutputs([...destinations.map(({ name }) => name), flags.summary], names);
  const parts: Part[] = [];
  for (const name of names) parts.push(await readPart(name));
  checkParts(parts.sort((a, b) => a.shard.index - b.shard.index));

  const matrices = parts[0].shard.format === 'npy';
  if (destinations.some(({ format }) => (format === 'npy') !== matrices))
    throw new DiracError(
      'invalid-option',
      matrices
        ? 'the shards are .npy matrices; expected -o with a .npy file'
        : 'the shards are tables; expected a table to write',
    );
  if (matrices) {
    await writeOutput(destinations[0].name, joinedMatrix(parts));
  } else {
    const tables: ReadResult[] = [];
    for (const { name } of parts) tables.push(await readBorrowed({ table: await loadSource(name) }));
    await writeSignals(destinations, { ...tables[0], signals: tables.flatMap(({ signals }) => signals) });
  }
  const account = new Account();
  const summary = flags.summary === undefined ? undefined : await openSummary(flags.summary);
  for (const entry of parts.flatMap(({ signals }) => signals)) {
    account.add(entry);
    await summary?.add(entry);
  }
  await summary?.close({
    ...parts[0].facts,
    converged: account.converged,
    seconds: parts.reduce((sum, { facts }) => sum + facts.seconds, 0),
  });
  commitOutputs();
  say(`Joined ${counted(account.count, 'signal')} from ${counted(parts.length, 'shard')}.`);
  account.tell();
}

export function addJoin(program: Command): void {
  const command = program
    .command('join')
    .summary('join the outputs of denoise --shard')
    .description(
      'Joins shards into the result of one run. It refuses a set with a shard missing, damaged or from another run.',
    )
    .argument('<shards...>', 'the files that denoise --shard wrote, in any order');
  addOutputFlags(command).option('--summary <file>', "the whole run's summary, as JSON", onlyOnce).action(run);
  withExamples(command, 'join part-*.npy -o filtered.npy');
}
