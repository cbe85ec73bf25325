// Several pictures as one SVG file.
import { INK } from './maps/colours.ts';
import { type Markup, markup } from './markup.ts';

export interface Panel {
  caption: string;
  picture: Markup;
}

export interface Grid {
  columns: number;
  /** The size of each picture. */
  width: number;
  height: number;
  /** Set below the panels. */
  legend?: Markup;
}

const [MARGIN, TITLE, CAPTION, LEGEND] = [14, 30, 24, 40];

export function composeFigure(title: string, panels: Panel[], { columns, width, height, legend }: Grid): string {
  const rowHeight = CAPTION + height + MARGIN;
  const bottom = MARGIN + TITLE + Math.ceil(panels.length / columns) * rowHeight;
  const [across, down] = [MARGIN + columns * (width + MARGIN), bottom + (legend ? LEGEND : 0)];
  const placed = panels.map(({ caption, picture }, k) => {
    const [x, y] = [MARGIN + (k % columns) * (width + MARGIN), MARGIN + TITLE + Math.floor(k / columns) * rowHeight];
    const letter = panels.length > 1 && `(${String.fromCharCode(97 + k)}) `;
    return markup`<text x="${x}" y="${y + 14}">${letter}${caption}</text><g transform="translate(${x} ${y + CAPTION})">${picture}</g>\n`;
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${across}" height="${down}" viewBox="0 0 ${across} ${down}" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">
<rect width="100%" height="100%" fill="#fff"/><text x="${MARGIN}" y="${MARGIN + 14}" font-size="16" font-weight="600">${title}</text>
${placed}${legend && markup`<g transform="translate(${MARGIN} ${bottom})">${legend}</g>`}</svg>
`.text;
}
