// What every report has: one page that loads nothing, with maps that carry their own data.

import { counted } from '../../errors.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { REPORT_SCRIPT } from '../generated/report-script.ts';
import { type Atlas, pack } from '../maps/atlas.ts';
import { IMAGE_WIDTH, viewFor } from '../maps/picture.ts';
import { layerImage } from '../maps/png.ts';
import { trimmed } from '../maps/sheets.ts';
import { Markup, markup } from '../markup.ts';
import { VIEWER_STYLE } from '../viewer/viewer-style.ts';
import { sizesOf } from '../words/phrases.ts';

/** These keep a page under 10 MB: the characters of its maps' data, and the pixels of each image that stands in for it. */
const MOST = { data: 8e6, pixels: 1.7e6, signals: 3, rows: 1000, warnings: 500 };
export const MOST_DRAWN = 2e6;

const STYLE = new Markup(`${VIEWER_STYLE}
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 1400px; margin: 0 auto; padding: 12px 20px 40px; overflow-wrap: anywhere }
h1 { font-size: 26px; margin: 8px 0 2px } h2 { font-size: 19px; margin: 26px 0 10px; border-bottom: 1px solid var(--line) }
figure { margin: 0 } figcaption { font-weight: 600 } .quiet { color: var(--quiet); margin: 4px 0 }
.lead { margin: 6px 0; max-width: 1000px } .item { margin: 0 0 0 20px } h2 { break-after: avoid }
.notes { color: var(--quiet); font-size: 14px; margin: 8px 0; padding: 0 0 0 14px; list-style: none; border-left: 4px solid var(--line) }
@media print { .hint { display: none } .row figure { break-inside: avoid } }
.row { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); gap: 16px; margin: 12px 0 }
.scroll { overflow-x: auto } table { border-collapse: collapse; overflow-wrap: normal } th, td { text-align: left; padding: 3px 20px 3px 0; border-bottom: 1px solid var(--line) }
.warnings { background: var(--warning); border-left: 4px solid #c48a00; padding: 10px 14px 10px 32px }`);

/** About how many characters the map of one signal takes, with `layers` layers. */
function dataOf({ complex: { nodeCount, linkCount, triangleCount }, labels }: ReadResult, layers: number): number {
  const bytes =
    8 * (nodeCount + linkCount) + 12 * triangleCount + (4 * layers + 6) * (nodeCount + linkCount + triangleCount);
  return (4 * bytes) / 3 + labels.reduce((sum, label) => sum + 3 + label.length * (/^[\w -]*$/.test(label) ? 1 : 6), 0);
}

/** How many signals get a map. */
export const mapsFor = (dataset: ReadResult): number =>
  Math.max(1, Math.min(MOST.signals, Math.floor(MOST.data / dataOf(dataset, 5))));

function asImages(atlas: Atlas): Atlas {
  const view = viewFor(atlas, IMAGE_WIDTH);
  const density = Math.sqrt(MOST.pixels / (view.width * view.height));
  const [values, ints] = [new Float32Array(), new Int32Array()];
  const layers = atlas.layers.map((layer) => ({ ...layer, values, image: layerImage(atlas, layer, view, density) }));
  // One flag says whether any link was inferred.
  const first = atlas.labels.length;
  const inferred = Uint8Array.of(Number(atlas.inferred?.subarray(first, first + atlas.links.length / 2).includes(1)));
  return {
    ...atlas,
    layers,
    sheets: atlas.sheets?.map((sheet) => trimmed(atlas, sheet, MOST.rows)),
    scale: undefined,
    positions: values,
    links: ints,
    triangles: ints,
    rings: undefined,
    lanes: undefined,
    labels: [],
    inferred,
  };
}

export function mapOf(dataset: ReadResult, atlas: Atlas): Markup {
  const large = dataOf(dataset, 5) > MOST.data;
  const hint = large
    ? 'The complex is so large that the map is an image, whose arrows show the net flow of a patch.'
    : 'Point at a simplex for its values, and click it to find its row.';
  return markup`<div></div><script type="application/json">${new Markup(pack(large ? asImages(atlas) : atlas, large || 2 * MOST.signals * dataOf(dataset, 5) < MOST.data))}</script>
<p class="quiet hint">Drag to pan, and scroll to zoom. ${hint}</p><noscript><p>The map needs JavaScript; dirac-sp draw makes a picture that does not.</p></noscript>`;
}

export const tooLargeToDraw = (size: number): Markup =>
  markup`<p>The complex is not drawn: it has ${counted(size, 'simplex', 'simplices')}, and the limit is ${counted(MOST_DRAWN, 'simplex', 'simplices')}.</p>`;

export interface Page {
  title: string;
  dataset: Pick<ReadResult, 'complex' | 'notices'>;
  files: string[];
  /** How many signals or times there are, in words. */
  extent: string;
  warnings: string[];
}

export function renderPage(
  { title, dataset: { complex, notices }, files, extent, warnings }: Page,
  body: Markup,
  script = REPORT_SCRIPT,
): string {
  const names = files.map((name) => (name === '-' ? 'standard input' : name)).join(', ') || 'standard input';
  const sizes = [sizesOf(complex), extent];
  const listed = warnings.slice(0, MOST.warnings).map((text) => markup`<li>${text}</li>`);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${script.hash}'; style-src 'unsafe-inline'; img-src data:"><link rel="icon" href="data:,">
<title>dirac-sp report: ${names}</title><style>${STYLE}</style></head><body>
<h1>${title}</h1><p class="quiet">${names}: ${sizes.join(', ')}.</p>
${warnings.length > 0 && markup`<ul class="warnings">${listed}${warnings.length > listed.length && markup`<li>… and more, which --summary lists.</li>`}</ul>`}
${notices.length > 0 && markup`<ul class="notes" aria-label="How the files were read">${notices.map((text) => markup`<li>${text}</li>`)}</ul>`}
${body}
<script>${new Markup(script.text)}</script></body></html>
`.text;
}
