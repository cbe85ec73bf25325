// Gathers what `denoise --report` shows. The drawing code is loaded only when a report is written.
import { basename } from 'node:path';
import { copySpinor } from '../../complex/spinor.ts';
import type { BatchResult, DenoiseResult } from '../../filters/result.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import type { Run, Shown } from '../../view/report/filtering.ts';
import { writeOutput } from '../files/outputs.ts';

import type { SignalSource } from '../files/signal-source.ts';
import type { Entry } from './summary.ts';

export interface Report {
  add(index: number, entry: Entry, result: BatchResult): void;
  close(files: string[], options: Run['options']): Promise<void>;
}

export async function openReport(name: string, dataset: ReadResult, source: SignalSource): Promise<Report> {
  const most = (await import('../../view/report/page.ts')).mapsFor(dataset);
  const entries: Entry[] = [];
  const drawn: { index: number; entry: Entry; result: DenoiseResult }[] = [];
  return {
    add(index, entry, result) {
      entries.push(entry);
      if (!result.error && drawn.length < most) drawn.push({ index, entry, result });
    },
    async close(files, options) {
      const [{ renderReport }, { parseHTML }] = await Promise.all([
        import('../../view/report/filtering.ts'),
        import('linkedom'),
      ]);
      const shown: Shown[] = [];
      for (const { index, entry, result } of drawn)
        for await (const input of source.read(index, index + 1))
          shown.push({ entry, input: copySpinor(dataset.complex, input), result });
      await writeOutput(name, [
        await renderReport(
          { dataset, files: files.map((file) => basename(file)), options, entries, shown },
          parseHTML('<html></html>').document,
        ),
      ]);
    },
  };
}
