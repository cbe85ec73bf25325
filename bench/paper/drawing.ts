// A signal on its complex, and the legend of its colours, as SVG.
import type { Spinor } from '../../src/complex/spinor.ts';
import { brief, INK } from '../../src/view/maps/colours.ts';
import { type Markup, markup } from '../../src/view/markup.ts';
import { FILLS, fillOf, OUTLINE, SHADES, UNOBSERVED } from './colours.ts';
import { arrowhead, drawnValues, fitted, nameOf, OUTLINED, type Scene, trace } from './marks.ts';

/** `size` is the side of the square, in pixels. */
export function drawSignal(scene: Scene, signal: Spinor, reach: number, title: string, size = 360): Markup {
  const values = drawnValues(scene, signal);
  const shapes: Markup[] = [];
  const colour = (simplex: number): string => FILLS[fillOf(values[simplex], reach)];
  const tip = (simplex: number): Markup =>
    markup`<title>${nameOf(scene, simplex)}: ${brief(values[simplex], 4)}</title>`;
  const outline = (wide: number): Markup | false => wide < OUTLINED && markup` stroke="none"`;
  trace(scene, fitted(scene.positions, size, size, 13), size * size, {
    triangle: (simplex, ax, ay, bx, by, cx, cy) =>
      shapes.push(
        markup`<path d="M${ax} ${ay} ${bx} ${by} ${cx} ${cy}z" fill="${colour(simplex)}" stroke="none">${tip(simplex)}</path>`,
      ),
    link(simplex, ax, ay, bx, by, width, head) {
      const scale = width / 2 / (Math.hypot(bx - ax, by - ay) || 1);
      const [dx, dy] = [scale * (by - ay), scale * (ax - bx)];
      const [tipX, tipY, leftX, leftY, rightX, rightY] = arrowhead(ax, ay, bx, by, head);
      const arrow = head > 0 && markup`M${tipX} ${tipY} ${leftX} ${leftY} ${rightX} ${rightY}z`;
      shapes.push(
        markup`<path d="M${ax + dx} ${ay + dy} ${bx + dx} ${by + dy} ${bx - dx} ${by - dy} ${ax - dx} ${ay - dy}z${arrow}" fill="${colour(simplex)}"${outline(width)}>${tip(simplex)}</path>`,
      );
    },
    node: (simplex, x, y, radius) =>
      shapes.push(
        markup`<circle cx="${x}" cy="${y}" r="${radius}" fill="${colour(simplex)}"${outline(radius)}>${tip(simplex)}</circle>`,
      ),
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}" viewBox="0 0 ${size} ${size}" role="img" aria-label="${title}" stroke="${OUTLINE}" stroke-width="1.1" stroke-linejoin="round" paint-order="stroke">${shapes}</svg>`;
}

/** A colour bar with a label at each end and in the middle. */
export function drawLegend(shades: string[], labels: [string, string, string], unobserved = false): Markup {
  const width = unobserved ? 385 : 290;
  const bar = shades.map(
    (shade, k) =>
      markup`<rect x="${45 + (200 * k) / shades.length}" y="2" width="${200 / shades.length + 0.6}" height="12" fill="${shade}"/>`,
  );
  const ticks = labels.map((label, k) => markup`<text x="${45 + 100 * k}" y="29" text-anchor="middle">${label}</text>`);
  const hollow =
    unobserved &&
    markup`<circle cx="288" cy="8" r="6" fill="${UNOBSERVED}" stroke="${OUTLINE}"/><text x="299" y="12">unobserved</text>`;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="34" viewBox="0 0 ${width} 34" role="img" aria-label="Colours run from ${labels[0]} to ${labels[2]}" font-family="system-ui, sans-serif" font-size="12" fill="${INK}">${bar}${ticks}${hollow}</svg>`;
}

export const signalLegend = (reach: number, unobserved = false): Markup =>
  drawLegend(SHADES, [`≤ ${brief(-reach)}`, '0', `≥ ${brief(reach)}`], unobserved);
