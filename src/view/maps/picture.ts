// A map with its legend as one SVG file, for a paper.
import { markup } from '../markup.ts';
import type { Atlas, Layer } from './atlas.ts';
import { INK } from './colours.ts';
import { drawLayer, fittedView, spacingOf, type View } from './flow-map.ts';
import { legendOf } from './legend.ts';
import { overlayOf } from './overlay.ts';
import { wrapped } from './short-labels.ts';
import { SvgPen } from './svg-pen.ts';

export const FONTS = 'Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif';
/** Above this many simplices, the shapes are one image. */
export const MOST_SHAPES = 50_000;

/** The width of the view in which a report's images are drawn. */
export const IMAGE_WIDTH = 900;

export interface PictureOptions {
  title?: string;
  labels?: boolean;
  /** The shapes as a data URL, in place of drawing each. */
  image?: string;
}

/** A view that fits an atlas in a given width, or in as much height. */
export function viewFor(atlas: Pick<Atlas, 'extent'>, width: number): View {
  const [across, down] = atlas.extent;
  return fittedView(atlas, width, Math.round(52 + (width - 52) * Math.max(0.15, Math.min(1.25, down / (across || 1)))));
}

export function mapPicture(
  atlas: Atlas,
  layer: Layer,
  view: View,
  { title, labels, image }: PictureOptions = {},
): string {
  const { width, height } = view;
  const pen = new SvgPen();
  if (image) pen.shapes.push(markup`<image width="${width}" height="${height}" href="${image}"/>`);
  else drawLayer(atlas, layer, view, pen);
  const lines = wrapped(title ?? '', Math.floor((width - 28) / 9.6));
  const [top, legend] = [
    lines.length && 10 + 20 * lines.length,
    legendOf(atlas, layer, spacingOf(atlas, view), width - 28),
  ];
  const whole = top + height + legend.height + 12;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${whole}" viewBox="0 0 ${width} ${whole}" role="img" aria-label="${title ?? layer.title}" font-family="${FONTS}" fill="${INK}">
<rect width="${width}" height="${whole}" fill="#fff"/>${lines.map((line, k) => markup`<text x="14" y="${24 + 20 * k}" font-size="16" font-weight="700">${line}</text>`)}
<svg y="${top}" width="${width}" height="${height}">${pen.shapes}
${overlayOf(atlas, layer, view, undefined, labels)}</svg>
<g transform="translate(14 ${top + height + 2})">${legend.picture}</g></svg>
`.text;
}
