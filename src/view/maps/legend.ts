// The key to a map, as SVG. It lists only what the layer shows.
import { type Markup, markup } from '../markup.ts';
import { precise } from '../words/numbers.ts';
import type { Atlas, Layer } from './atlas.ts';
import { brief, COLOUR, PALETTE, STEPS, startOf, stepOf } from './colours.ts';
import { arrowhead, dashes, headOf, rampFor, widthOf } from './flow-map.ts';
import { SYMBOLS } from './overlay.ts';
import { wrapped } from './short-labels.ts';
import { SvgPen } from './svg-pen.ts';

interface Item {
  width: number;
  picture: Markup;
}

const ROW = 26;
const widthOfText = (text: string): number => 7 * text.length;
const words = (text: string, x: number): Markup => markup`<text x="${x}" y="17">${text}</text>`;
const keyed = (picture: Markup | Markup[], width: number, text: string): Item => ({
  width: width + 6 + widthOfText(text),
  picture: markup`${picture}${words(text, width + 6)}`,
});

function drawn(draw: (pen: SvgPen) => void): Markup[] {
  const pen = new SvgPen();
  draw(pen);
  return pen.shapes;
}

function colourBar(title: string, start: number, low: string, high: string): Item {
  const left = widthOfText(`${title} ${low}`) + 6;
  const bar = Array.from(
    { length: STEPS },
    (_, k) => markup`<rect x="${left + 6 * k}" y="7" width="6.4" height="12" fill="${PALETTE[start + k]}"/>`,
  );
  return keyed(
    markup`${words(title, 0)}<text x="${left - 5}" y="17" text-anchor="end">${low}</text>${bar}`,
    left + 6 * STEPS,
    high,
  );
}

function itemsOf(atlas: Atlas, layer: Layer, spacing: number, width: number): Item[] {
  const [nodes, links, triangles] = layer.dimensions ?? atlas.dimensions;
  const { ranges, ramp, caption, marks = [], values } = layer;
  const first = atlas.positions.length / 2;
  const onLinks = <List extends Uint8Array | Layer['values']>(list?: List) =>
    list?.subarray(first, first + atlas.links.length / 2);
  const items: Item[] = [];
  if (links) {
    for (const line of wrapped(`${caption}:`, Math.max(10, Math.floor(width / 7))))
      items.push({ width: widthOfText(line) - 12, picture: words(line, 0) });
    for (const share of [0.1, 0.5, 1]) {
      const [colour, width] = [startOf(ramp) + stepOf(share), widthOf(share, spacing)];
      const picture = drawn((pen) => {
        pen.line(colour, -1, 4, 13, 34, 13, width);
        if (ramp !== 'uncertainty') arrowhead(pen, colour, -1, 19, 13, 1, 0, Math.min(10, headOf(width)));
      });
      items.push(keyed(picture, 38, `${share === 1 ? '≥ ' : ''}${brief(share * ranges[1][1])}`));
    }
    const dashed = (colour: number, width: number): Markup[] =>
      drawn((pen) => dashes(pen, colour, -1, [0, 13, 34, 13], width));
    if (marks.includes('inferred') && (layer.image ? atlas.inferred?.[0] : onLinks(atlas.inferred)?.includes(1)))
      items.push(keyed(dashed(startOf('inferred') + 9, 3), 34, 'inferred'));
    if (onLinks(values)?.some(Number.isNaN)) items.push(keyed(dashed(COLOUR.outline, 1), 34, 'no reading'));
  }
  if (nodes) {
    items.push(
      colourBar(
        layer.title === 'Potential' ? 'Potential' : 'Nodes',
        rampFor(layer, ranges[0]),
        ...(ranges[0].map((end) => precise(end, ranges[0][1] - ranges[0][0], 3).replace(/^-/, '−')) as [
          string,
          string,
        ]),
      ),
    );
    if (marks.includes('inferred') && !layer.image && atlas.inferred?.subarray(0, first).includes(1))
      items.push(
        keyed(
          markup`<circle cx="8" cy="13" r="6" fill="none" stroke="${PALETTE[startOf('inferred') + 9]}" stroke-width="2"/>`,
          16,
          'inferred',
        ),
      );
  }
  const reach = brief(ranges[2][1]);
  if (triangles && ramp === 'uncertainty')
    items.push(colourBar(atlas.rings ? 'Polygons' : 'Triangles', startOf(ramp), '0', reach));
  else if (triangles)
    items.push(
      colourBar(
        atlas.rings ? 'Polygons' : 'Triangles',
        startOf('turn'),
        `clockwise ${reach}`,
        `${reach} anticlockwise`,
      ),
    );
  if (marks.includes('outliers') && atlas.outliers.length > 0) items.push(keyed(SYMBOLS.outlier(9, 13), 18, 'outlier'));
  if (marks.includes('terminals') && atlas.sources.length > 0)
    items.push(keyed(SYMBOLS.source(8, 13), 16, 'flow enters'), keyed(SYMBOLS.sink(8, 13), 16, 'flow leaves'));
  return items;
}

/** `spacing` is that of the map, which sets the widths. The items wrap at `width`. */
export function legendOf(
  atlas: Atlas,
  layer: Layer,
  spacing: number,
  width: number,
): { picture: Markup; height: number } {
  let [x, y] = [0, 0];
  const placed = itemsOf(atlas, layer, spacing, width).map((item) => {
    if (x > 0 && x + item.width > width) [x, y] = [0, y + ROW];
    x += item.width + 16;
    return markup`<g transform="translate(${x - item.width - 16} ${y})">${item.picture}</g>`;
  });
  return { picture: markup`<g font-size="12">${placed}</g>`, height: y + ROW };
}
