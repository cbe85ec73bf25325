// One cell of a table that is written.
import { guard } from '../dataset/labels.ts';

/** Text as a cell that stays text. */
export function csvCell(text: string): string {
  if (/^\w+$/.test(text)) return text;
  const guarded = guard(text);
  // A quote inside also keeps a spreadsheet from splitting the cell at another delimiter and running the rest.
  return /[",;|\t\n\r {]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}
