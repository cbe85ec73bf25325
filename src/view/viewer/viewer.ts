// One large map in a page: it switches between layers, pans and zooms, and has a table beside it that points into it.

import { type Atlas, type Layer, nameAt, type Spot, verticesAt } from '../maps/atlas.ts';
import { brief } from '../maps/colours.ts';
import { drawLayer, fittedView, spacingOf, type View } from '../maps/flow-map.ts';
import { legendOf } from '../maps/legend.ts';
import { overlayOf } from '../maps/overlay.ts';
import { IMAGE_WIDTH, MOST_SHAPES, mapPicture, viewFor } from '../maps/picture.ts';
import { Raster } from '../maps/raster.ts';
import { Markup, markup } from '../markup.ts';
import { watchGestures } from './gestures.ts';
import { VIEWER_STYLE } from './viewer-style.ts';

const MOST_ZOOM = 5000;

const SKELETON = markup`<style>${new Markup(VIEWER_STYLE)}</style><div class="bar"><div class="tabs" role="group" aria-label="What the map shows"></div>
<label class="tools"><input type="checkbox"> Inferred dimensions</label>
<div class="tools"><button type="button" aria-label="Zoom in">+</button> <button type="button" aria-label="Zoom out">−</button> <button type="button">Fit</button>
<button type="button" aria-label="Save as SVG">SVG</button> <button type="button" aria-label="Save as PNG">PNG</button></div></div>
<div><div class="stage"><canvas tabindex="0"></canvas><svg class="over" aria-hidden="true"></svg><div class="tip" role="status" hidden></div></div><svg class="key" role="img" aria-label="Legend"></svg></div><div class="side"></div>`;

export function save(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function loadImage(src: string): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src });
  await image.decode();
  return image;
}

export class MapViewer {
  private readonly root: HTMLElement;
  private readonly canvas: HTMLCanvasElement;
  private given?: Atlas;
  private current = 0;
  private chosen?: Spot;
  /** The point of the atlas at the middle of the map, and the scale over that which fits. */
  private focus = { x: 0, y: 0, zoom: 1 };
  private raster?: Raster;
  private pixels?: ImageData;
  private readonly images = new Map<string, Promise<HTMLImageElement>>();
  private waiting = false;

  constructor(root: HTMLElement) {
    this.root = root;
    root.classList.add('map');
    root.innerHTML = SKELETON.text;
    this.canvas = this.part('canvas');
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
    watchGestures(this.canvas, {
      move: (...motion) => this.move(...motion),
      point: (...place) => this.point(...place),
    });
    const zoom = (factor: number) => () => this.move(factor, this.view.width / 2, this.view.height / 2, 0, 0);
    const actions = [zoom(1.6), zoom(1 / 1.6), () => this.fit(), () => this.export('svg'), () => this.export('png')];
    for (const [k, button] of root.querySelectorAll<HTMLElement>('.tools button').entries())
      button.onclick = actions[k];
    this.part('input').onchange = () => this.draw();
    const numberAt = ({ target }: Event): number =>
      Number((target as Element).closest<HTMLElement>('[data-number]')?.dataset.number);
    this.part('.tabs').onclick = (event) => this.select(numberAt(event));
    this.part('.side').onclick = (event) => this.choose(numberAt(event));
  }

  private part<Kind extends Element = HTMLElement>(selector: string): Kind {
    return this.root.querySelector(selector) as Kind;
  }

  private fill(selector: string, content: Markup): void {
    this.part(selector).innerHTML = content.text;
  }

  private get atlas(): Atlas {
    const atlas = this.given as Atlas;
    return this.part<HTMLInputElement>('input').checked
      ? { ...atlas, dimensions: [true, true, atlas.triangles.length > 0] }
      : atlas;
  }

  private get layer(): Layer {
    return this.atlas.layers[this.current];
  }

  private get view(): View {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const scale = fittedView(this.atlas, width, height).scale * this.focus.zoom;
    return { width, height, scale, x: width / 2 - scale * this.focus.x, y: height / 2 - scale * this.focus.y };
  }

  /** The view stays if the complex is the same, and the layer if it is still there. */
  show(atlas: Atlas): void {
    const [before, title] = [this.given, this.given && this.layer.title];
    [this.given, this.chosen] = [atlas, undefined];
    if (before?.positions !== atlas.positions) this.focus = { x: atlas.extent[0] / 2, y: atlas.extent[1] / 2, zoom: 1 };
    const { layers, table, inferred, dimensions, triangles } = atlas;
    this.fill(
      '.tabs',
      markup`${layers.map((layer, k) => markup`<button type="button" data-number="${k}">${layer.title}</button>`)}`,
    );
    const hidden = dimensions.some((given, k) => !given && (k < 2 || triangles.length > 0));
    this.part('label').hidden = !(inferred && hidden && !layers[0].image);
    this.part<HTMLInputElement>('input').checked &&= !this.part('label').hidden;
    this.part('.side').hidden = !table?.rows.length;
    const rows = table?.rows.map(
      ({ cells }, k) =>
        markup`<tr data-number="${k}">${cells.map((cell, column) => markup`<td>${column === 1 ? markup`<button type="button">${cell}</button>` : cell}</td>`)}</tr>`,
    );
    this.fill(
      '.side',
      markup`<table><caption>${table?.caption}</caption><thead><tr>${table?.heads.map((head) => markup`<th>${head}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`,
    );
    const same =
      before?.positions === atlas.positions && before.opening === atlas.opening
        ? layers.findIndex((layer) => layer.title === title)
        : -1;
    this.select(same < 0 ? atlas.opening : same);
  }

  private select(layer: number): void {
    if (Number.isNaN(layer)) return;
    this.current = layer;
    for (const [k, tab] of [...this.part('.tabs').children].entries())
      tab.setAttribute('aria-pressed', String(k === layer));
    this.canvas.setAttribute('aria-label', `Map: ${this.layer.title}. Arrow keys pan; plus and minus zoom.`);
    this.draw();
  }

  private choose(row: number): void {
    this.chosen = this.atlas.table?.rows[row]?.spot;
    if (!this.chosen) return;
    for (const [k, line] of this.root.querySelectorAll('.side tbody tr').entries())
      line.toggleAttribute('aria-current', k === row);
    const wanted = this.layer.image ? 3 : (this.focus.zoom * 45) / spacingOf(this.atlas, this.view);
    if (wanted > 1.3) this.focus = { x: this.chosen.x, y: this.chosen.y, zoom: Math.min(MOST_ZOOM, wanted) };
    else if (this.focus.zoom > 1) this.focus = { ...this.focus, x: this.chosen.x, y: this.chosen.y };
    this.draw();
  }

  private fit(): void {
    this.focus = { x: this.atlas.extent[0] / 2, y: this.atlas.extent[1] / 2, zoom: 1 };
    this.draw();
  }

  private move(factor: number, x: number, y: number, dx: number, dy: number): void {
    if (!this.given) return;
    const { view, focus } = this;
    const zoom = Math.max(0.5, Math.min(this.layer.image ? 8 : MOST_ZOOM, focus.zoom * factor));
    const scale = (view.scale * zoom) / focus.zoom;
    this.focus = {
      zoom,
      x: (x - view.x) / view.scale + (view.width / 2 - x - dx) / scale,
      y: (y - view.y) / view.scale + (view.height / 2 - y - dy) / scale,
    };
    this.redraw();
  }

  private redraw(): void {
    if (this.waiting) return;
    this.waiting = true;
    requestAnimationFrame(() => {
      this.waiting = false;
      this.draw();
    });
  }

  private draw(): void {
    if (!this.given || this.canvas.clientWidth === 0) return;
    const { atlas, layer, view, canvas } = this;
    // More than the screen's pixels, which the browser averages into smooth edges.
    const density = devicePixelRatio > 1.5 && atlas.links.length < 20_000 ? 3 : 2;
    if (this.raster?.width !== density * view.width || this.raster.height !== density * view.height) {
      this.raster = new Raster(view.width, view.height, density);
      [canvas.width, canvas.height] = [this.raster.width, this.raster.height];
      this.pixels = new ImageData(canvas.width, canvas.height);
    }
    const [context, pixels] = [canvas.getContext('2d') as CanvasRenderingContext2D, this.pixels as ImageData];
    this.raster.clear();
    if (layer.image) this.drawImage(context, layer.image, density);
    else {
      drawLayer(atlas, layer, view, this.raster);
      this.raster.paint(new Uint32Array(pixels.data.buffer));
      context.putImageData(pixels, 0, 0);
    }
    this.fill('.over', overlayOf(atlas, layer, view, this.chosen));
    const legend = legendOf(atlas, layer, layer.image ? 1 : spacingOf(atlas, view), view.width);
    this.fill('.key', legend.picture);
    this.part('.key').style.height = `${legend.height}px`;
    this.point();
  }

  private async drawImage(context: CanvasRenderingContext2D, source: string, density: number): Promise<void> {
    if (!this.images.has(source)) this.images.set(source, loadImage(source));
    const image = (await this.images.get(source)) as HTMLImageElement;
    if (source !== this.layer.image) return;
    const [{ view }, own] = [this, viewFor(this.atlas, IMAGE_WIDTH)];
    const by = view.scale / own.scale;
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    const box = [view.x - by * own.x, view.y - by * own.y, by * own.width, by * own.height].map(
      (length) => density * length,
    );
    context.drawImage(image, ...(box as [number, number, number, number]));
  }

  private point(at?: [number, number], reach = 4): void {
    const [tip, place] = [this.part('.tip'), (at && this.raster?.placeNear(...at, reach)) ?? -1];
    tip.hidden = place < 0;
    if (!at || place < 0) return;
    const { atlas, view } = this;
    const noun = ['node', 'link', 'triangle'][verticesAt(atlas, place).length - 1] ?? 'polygon';
    const rows = atlas.layers.map(
      ({ title, values }) =>
        markup`<tr><td>${title}</td><td>${Number.isNaN(values[place]) ? '–' : brief(values[place], 4)}</td></tr>`,
    );
    this.fill('.tip', markup`<strong>${noun} ${nameAt(atlas, place)}</strong><table>${rows}</table>`);
    tip.style.left = `${Math.max(0, Math.min(at[0] + 14, view.width - 200))}px`;
    tip.style.top = `${at[1] + 14 + tip.offsetHeight < view.height ? at[1] + 14 : Math.max(0, at[1] - 14 - tip.offsetHeight)}px`;
  }

  /** Saves what is in view, as `dirac-sp draw` would draw it. */
  private async export(format: 'svg' | 'png'): Promise<void> {
    const { atlas, layer, view } = this;
    const image = layer.image || layer.values.length > MOST_SHAPES ? this.canvas.toDataURL() : undefined;
    const text = mapPicture(atlas, layer, view, { image });
    if (format === 'svg') return save('map.svg', new Blob([text], { type: 'image/svg+xml' }));
    const drawn = await loadImage(`data:image/svg+xml,${encodeURIComponent(text)}`);
    const canvas = Object.assign(document.createElement('canvas'), {
      width: 2 * drawn.width,
      height: 2 * drawn.height,
    });
    canvas.getContext('2d')?.drawImage(drawn, 0, 0, canvas.width, canvas.height);
    canvas.toBlob((blob) => blob && save('map.png', blob));
  }
}
