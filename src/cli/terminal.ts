// What the command tells a person. All of it goes to standard error.
import { SingleBar } from 'cli-progress';
import type { Progress } from '../steps.ts';

export const EXIT = { failure: 1, usage: 2, notConverged: 3 } as const;

let bar: SingleBar | undefined;

function clearProgress(): void {
  bar?.stop();
  bar = undefined;
}

/** Spells out the control characters in a user's text, which a terminal would obey. */
export const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, '0')}`);

export function say(line: string): void {
  clearProgress();
  process.stderr.write(`${printable(line)}\n`);
}

/** Draws a bar, on a terminal only. The next message clears it. */
export function showProgress({ stage, fraction, sector, signals }: Progress): void {
  if (!process.stderr.isTTY) return;
  if (stage === 'done') {
    clearProgress();
    return;
  }
  const what = signals ? `signal ${signals}` : `${stage}${sector ? ` sector ${sector}` : ''}`;
  if (!bar) {
    const format = '{bar} {percentage}% {what}';
    bar = new SingleBar({
      format,
      clearOnComplete: true,
      linewrap: true,
      barCompleteChar: '█',
      barIncompleteChar: '░',
    });
    bar.start(1000, 0, { what });
  }
  bar.update(Math.floor(1000 * fraction), { what });
}

/** Marks the run as one whose result was written but did not converge. A failure outranks that. */
export function markNotConverged(): void {
  process.exitCode ||= EXIT.notConverged;
}
