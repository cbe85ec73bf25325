// Finds the characters of a picture that a renderer has no font for.
import { markup } from '../markup.ts';
import { FONTS } from './picture.ts';

const CELL = 32;
const MOST = 500;
/** No font has it. */
const UNASSIGNED = '\u{10fff0}';

/** Each is drawn in a cell of its own, and compared with one that is surely lacking. "A" is among them if there is no font at all. */
export function lackingGlyphs(svg: string, pixelsOf: (svg: string) => Uint8Array): string[] {
  const letters = [UNASSIGNED, 'A', ...[...new Set(svg.match(/[^\0-\x7f\p{Z}\p{C}\p{M}]/gu))].slice(0, MOST)];
  const texts = letters.map((letter, k) => markup`<text x="4" y="${CELL * k + 22}">${letter}</text>`);
  const pixels = pixelsOf(
    markup`<svg xmlns="http://www.w3.org/2000/svg" width="${CELL}" height="${CELL * letters.length}" font-size="16" font-family="${FONTS}">${texts}</svg>`
      .text,
  );
  const cellOf = (k: number): string => pixels.subarray(4 * CELL * CELL * k, 4 * CELL * CELL * (k + 1)).join();
  return letters.filter((_, k) => k > 0 && cellOf(k) === cellOf(0));
}
