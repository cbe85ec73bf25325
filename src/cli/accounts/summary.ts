// The account of a run: as JSON for programs, and as a few lines for a person.
import type { ByDimension } from '../../complex/dimensions.ts';
import { counted, show } from '../../errors.ts';
import type { SectorResult } from '../../filters/result.ts';
import { type Findings, isByLaws } from '../../view/words/findings.ts';
import { rounded as brief } from '../../view/words/numbers.ts';
import { sentencesOf } from '../../view/words/sentences.ts';
import { openOutput } from '../files/outputs.ts';
import { EXIT, markNotConverged, say } from '../terminal.ts';

export const SUMMARY_VERSION = 1;

/** One signal's entry. A bad signal has `error`, and no sectors. */
export interface Entry extends Findings {
  name: string;
  error?: string;
  /** With --truth: the distances from it, before and after filtering. `before` is absent if values were unobserved. */
  errors?: { before?: number; after: number };
}

/** What a summary says of the run as a whole. */
export interface RunFacts extends ByDimension<number> {
  options: object;
  merged: number;
  skipped: number;
  notices: string[];
  converged: boolean;
  seconds: number;
}

export interface SummaryFile {
  add(entry: Entry): Promise<void>;
  close(facts: RunFacts): Promise<void>;
}

/** The entries are written as they come, one a line, so that a long batch holds none of them. */
export async function openSummary(name: string): Promise<SummaryFile> {
  const output = await openOutput(name);
  await output.write(`{\n  "formatVersion": ${SUMMARY_VERSION},\n  "signals": [`);
  let count = 0;
  return {
    add: (entry) => output.write(`${count++ > 0 ? ',' : ''}\n    ${JSON.stringify(entry)}`),
    async close(facts) {
      await output.write(`\n  ],${JSON.stringify(facts, undefined, 2).slice(1)}\n`);
      await output.close();
    },
  };
}

function sectorLine({ sector, mass, tau, iterations, solver, noise, bands }: SectorResult): string {
  const filter = bands
    ? `${counted(bands.length, 'band')}${bands.length > 0 ? ` at ${bands.map(({ center }) => brief(center)).join(', ')}` : ''}`
    : `mass ${brief(mass)}${iterations > 0 ? ` learned in ${counted(iterations, 'step')}` : ''}, tau ${brief(tau)}`;
  return `  sector ${sector}: ${filter}${noise === undefined ? '' : `, noise ${brief(noise)}`}, solver ${solver}`;
}

const MOST_SHOWN = { signals: 4, warnings: 10 };

/** Tells a person about the entries, and sets the exit code from them. */
export class Account {
  count = 0;
  failed = 0;
  unconverged = 0;
  private filled = 0;
  private warnings = 0;
  private readonly lines: string[] = [];

  add(entry: Entry): void {
    const { name, error, converged, sectors, warnings, errors, method } = entry;
    if (error) say(`error: the signal ${show(name)}: ${error}`);
    this.failed += Number(error !== undefined);
    this.unconverged += Number(!error && !converged);
    this.filled += entry.filled ?? 0;
    if (++this.count <= MOST_SHOWN.signals && !error) {
      this.lines.push(
        `${name}:`,
        ...sentencesOf(entry).map((line) => `  ${line}`),
        ...(isByLaws(method) ? [] : sectors.map(sectorLine)),
      );
      if (errors)
        this.lines.push(
          `  error ${errors.before === undefined ? '' : `before ${brief(errors.before)}, `}after ${brief(errors.after)}`,
        );
    }
    for (const warning of warnings)
      if (++this.warnings <= MOST_SHOWN.warnings) this.lines.push(`warning: ${name}: ${warning}`);
  }

  get converged(): boolean {
    return this.failed + this.unconverged === 0;
  }

  tell(): void {
    for (const line of this.lines) say(line);
    const hidden = [
      ...(this.count > MOST_SHOWN.signals ? [counted(this.count - MOST_SHOWN.signals, 'more signal')] : []),
      ...(this.warnings > MOST_SHOWN.warnings ? [counted(this.warnings - MOST_SHOWN.warnings, 'more warning')] : []),
    ];
    if (hidden.length > 0) say(`and ${hidden.join(' and ')}; --summary lists all.`);
    if (this.count > 1 && this.filled > 0) say(`Filled ${counted(this.filled, 'gap')} in all.`);
    if (this.unconverged > 0) {
      say(`warning: ${counted(this.unconverged, 'signal')} did not converge.`);
      markNotConverged();
    }
    if (this.failed > 0) {
      say(
        `error: ${counted(this.failed, 'signal')} failed, and ${this.failed > 1 ? 'are' : 'is'} left empty in the output.`,
      );
      process.exitCode = EXIT.failure;
    }
  }
}
