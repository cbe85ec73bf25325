// Gathers what `denoise --report` shows. The drawing code is loaded only when a report is written.
import { basename } from 'node:path';
import { copySpinor, type Spinor } from '../complex/spinor.ts';
import type { DenoiseOptions } from '../filters/options.ts';
import type { ReadResult } from '../io/dataset/dataset.ts';
import type { Shown } from '../view/report.ts';
import { writeOutput } from './outputs.ts';

import type { SignalSource } from './signal-source.ts';
import type { Entry } from './summary.ts';

/** The signals that get pictures. The others get a row of the table. */
const MOST_DRAWN = 3;

export interface Report {
  add(index: number, entry: Entry, output: Spinor | undefined): void;
  close(files: string[], options: DenoiseOptions): Promise<void>;
}

export function openReport(name: string, dataset: ReadResult, source: SignalSource): Report {
  const entries: Entry[] = [];
  const drawn: { index: number; entry: Entry; output: Spinor }[] = [];
  return {
    add(index, entry, output) {
      entries.push(entry);
      if (output && drawn.length < MOST_DRAWN) drawn.push({ index, entry, output });
    },
    async close(files, options) {
      const [{ renderReport }, { parseHTML }] = await Promise.all([import('../view/report.ts'), import('linkedom')]);
      const shown: Shown[] = [];
      for (const { index, entry, output } of drawn)
        for await (const input of source.read(index, index + 1))
          shown.push({ entry, input: copySpinor(dataset.complex, input), output });
      await writeOutput(name, [
        await renderReport(
          { dataset, files: files.map((file) => basename(file)), options, entries, shown },
          parseHTML('<html></html>').document,
        ),
      ]);
    },
  };
}
