// dirac-sp denoise, with the model of a series
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { counted, DiracError } from '../../errors.ts';
import { readStoredText } from '../../filters/measured/stored.ts';
import { loadModel } from '../../index.ts';
import { longLayout, wideLayout } from '../../io/series/layout.ts';
import { complexOf } from '../../io/series/network.ts';
import { ARITIES } from '../../io/series/read.ts';
import { isMarked } from '../../io/table/comments.ts';
import { delimitedGrid } from '../../io/table/delimited.ts';
import type { Row } from '../../io/table/grid.ts';
import { fileError } from '../../io/text/source.ts';
import { openText } from '../../io/text/text.ts';
import { systemFault } from '../files/inputs.ts';
import { checkOutputs, commitOutputs, openOutput } from '../files/outputs.ts';
import { say } from '../terminal.ts';
import { CELL_KEYS, checkTaken, FILE_KEYS, gapOf, type SeriesFlags } from './flags.ts';
import { Stream, type StreamModel } from './stream.ts';

async function* rowsOf(name: string, shown: string, flags: SeriesFlags): AsyncGenerator<Row & { delimiter?: string }> {
  let [line, { delimiter }] = [0, flags];
  try {
    for await (const text of createInterface({
      input: name === '-' ? process.stdin : createReadStream(name),
      crlfDelay: Number.POSITIVE_INFINITY,
    })) {
      line++;
      if (text.trim() === '' || isMarked(text.trim(), flags)) continue;
      const grid = delimitedGrid(
        openText({ name: `${shown}, line ${line}`, bytes: new TextEncoder().encode(text) }, []),
        { ...flags, delimiter },
      );
      if (grid.sample.length === 0) continue;
      delimiter = grid.delimiter as typeof delimiter;
      yield { cells: grid.sample[0].cells, line, delimiter };
    }
  } catch (error) {
    throw systemFault(shown, 'read', error);
  }
}

/** `text` is the model's file. */
export async function runStream(flags: SeriesFlags, text: string): Promise<void> {
  const modelName = flags.model as string;
  const own = ['model', 'method', 'series', 'timeColumn', 'dateOrder', 'output', 'format', 'details'];
  checkTaken(
    flags,
    'beside the model of a series, which has its own network and options',
    [...own, ...CELL_KEYS, ...FILE_KEYS],
    true,
  );
  const stored = readStoredText(text, modelName) as StreamModel;
  if (!stored.network) throw fileError(modelName, 0, 'it holds no labels or times; expected a model from --save-model');
  const model = await loadModel(complexOf(stored.network), text, modelName);
  const inputs = [
    ...(flags.series ?? []).map((name) => ['series', name] as const),
    ...FILE_KEYS.flatMap((key) => (flags[key] === undefined ? [] : [[key, flags[key]] as const])),
  ];
  if (inputs.length > 1)
    throw new DiracError(
      'invalid-option',
      `found ${counted(inputs.length, 'input')}; expected only the new readings, as the model of a series has its own network`,
    );
  const [role, name] = inputs[0] ?? ['table', '-'];
  const shown = name === '-' ? 'standard input' : name;
  checkOutputs([flags.output, flags.details], [name, modelName]);
  const planned = [
    ...(flags.details === '-' && flags.output === undefined
      ? []
      : [{ file: flags.output, gap: gapOf('--output', flags.output, flags.format), isDetails: false }]),
    ...(flags.details === undefined
      ? []
      : [{ file: flags.details, gap: gapOf('--details', flags.details), isDetails: true }]),
  ];
  const sinks = await Promise.all(
    planned.map(async ({ file, ...rest }) => ({ ...rest, output: await openOutput(file) })),
  );
  let [header, stream]: [Row?, Stream?] = [];
  for await (const row of rowsOf(name, shown, flags)) {
    if (header && !stream) {
      const isWide = role === 'series' || flags.timeColumn === undefined;
      const layout = isWide
        ? wideLayout(shown, header, flags)
        : longLayout({ grid: { name: shown }, header, rows: [row] }, ARITIES[role], flags);
      stream = new Stream(model, stored, layout, flags, sinks);
      await stream.begin();
    }
    header ??= row;
    await stream?.add(row, row.delimiter !== ';');
  }
  if (!stream) throw fileError(shown, 0, 'it has no rows of data; expected a header, and a row under it');
  await stream.flush();
  for (const { output } of sinks) await output.close();
  commitOutputs();
  say(`${counted(stream.times, 'time')} filtered`);
}
