// One large map in a page: it switches between layers, pans and zooms, and has a table beside it that points into it.

import { type Atlas, type Layer, nameAt, type Spot, scaleAt, spotAt, verticesAt } from '../maps/atlas.ts';
import { drawLayer, fittedView, spacingOf, type View } from '../maps/flow-map.ts';
import { legendOf } from '../maps/legend.ts';
import { overlayOf } from '../maps/overlay.ts';
import { IMAGE_WIDTH, MOST_SHAPES, mapPicture, viewFor } from '../maps/picture.ts';
import { Raster } from '../maps/raster.ts';
import { fillWith, type Markup, markup } from '../markup.ts';
import { estimated, precise, rounded } from '../words/numbers.ts';
import { watchGestures } from './gestures.ts';
import { save } from './save.ts';
import { SheetView } from './sheet-view.ts';

const MOST_ZOOM = 5000;
/** A picture that takes longer than this is drawn with fewer pixels while it changes, and in full, with its table, after this much rest, in milliseconds. */
const [SLOW, REST] = [25, 400];

const SKELETON = markup`<div><div class="bar"><div class="tabs" role="group" aria-label="What the map shows"></div>
<label class="tools"><input type="checkbox"> Inferred dimensions</label>
<div class="tools"><button type="button" aria-label="Zoom in">+</button> <button type="button" aria-label="Zoom out">−</button> <button type="button">Fit</button>
<button type="button" aria-label="Save as SVG">SVG</button> <button type="button" aria-label="Save as PNG">PNG</button></div></div>
<div class="stage"><div class="picture"><canvas tabindex="0"></canvas><svg class="over" aria-hidden="true"></svg></div><div class="tip" role="status" hidden></div></div><svg class="key" role="img" aria-label="Legend"></svg></div><div class="side"></div>`;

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
  private readonly table: SheetView;
  private readonly onChoose?: (key: number) => void;
  private slow = false;
  private refining?: ReturnType<typeof setTimeout>;

  /** `onChoose` is told the key of a row that is chosen, in the table or on the map. */
  constructor(root: HTMLElement, onChoose?: (key: number) => void) {
    [this.root, this.onChoose] = [root, onChoose];
    root.classList.add('map');
    root.innerHTML = SKELETON.text;
    this.canvas = this.part('canvas');
    this.table = new SheetView(this.part('.side'), (spot, key) => this.choose(spot, key));
    // On paper the picture is only scaled, together with all that lies over it.
    new ResizeObserver(() => matchMedia('print').matches || this.redraw()).observe(this.canvas);
    watchGestures(this.canvas, {
      move: (...motion) => this.move(...motion),
      point: (...simplex) => this.point(...simplex),
      pick: (...simplex) => this.pick(...simplex),
    });
    const zoom = (factor: number) => () => this.move(factor, this.view.width / 2, this.view.height / 2, 0, 0);
    const actions = [zoom(1.6), zoom(1 / 1.6), () => this.fit(), () => this.export('svg'), () => this.export('png')];
    for (const [k, button] of root.querySelectorAll<HTMLElement>('.tools button').entries())
      button.onclick = actions[k];
    this.part('input').onchange = () => this.draw();
    const numberAt = ({ target }: Event): number =>
      Number((target as Element).closest<HTMLElement>('[data-number]')?.dataset.number);
    this.part('.tabs').onclick = (event) => this.select(numberAt(event));
  }

  private part<Kind extends Element = HTMLElement>(selector: string): Kind {
    return this.root.querySelector(selector) as Kind;
  }

  private fill(selector: string, content: Markup): void {
    fillWith(this.part(selector), content);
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
    this.given = atlas;
    if (before?.positions !== atlas.positions || before.opening !== atlas.opening)
      [this.chosen, this.slow] = [undefined, false];
    if (before?.positions !== atlas.positions) this.focus = { x: atlas.extent[0] / 2, y: atlas.extent[1] / 2, zoom: 1 };
    const { layers, inferred, dimensions, triangles } = atlas;
    this.fill(
      '.tabs',
      markup`${layers.map((layer, k) => markup`<button type="button" data-number="${k}">${layer.title}</button>`)}`,
    );
    const hidden = dimensions.some((given, k) => !given && (k < 2 || triangles.length > 0));
    this.part('label').hidden = !(
      inferred &&
      hidden &&
      !layers[0].image &&
      !Number.isNaN(layers[atlas.opening].values[0])
    );
    this.part<HTMLInputElement>('input').checked &&= !this.part('label').hidden;
    const same =
      before?.positions === atlas.positions && before.opening === atlas.opening
        ? layers.findIndex((layer) => layer.title === title)
        : -1;
    this.select(same < 0 ? atlas.opening : same, same >= 0);
  }

  private select(layer: number, changing = false): void {
    if (Number.isNaN(layer)) return;
    this.current = layer;
    for (const [k, tab] of [...this.part('.tabs').children].entries())
      tab.setAttribute('aria-pressed', String(k === layer));
    this.canvas.setAttribute(
      'aria-label',
      `Map: ${this.layer.title}. Arrow keys pan; plus and minus zoom; Enter chooses.`,
    );
    this.draw(changing);
  }

  /** Brings a row's simplex or loop into view. */
  private choose(spot: Spot, key: number): void {
    this.chosen = spot;
    const { x, y, outline = [] } = spot;
    const reach = Math.max(...outline.map((value, at) => Math.abs(value - (at & 1 ? y : x))), 0);
    const { scale, width, height } = this.view;
    const near = this.layer.image ? 3 : (this.focus.zoom * 45) / spacingOf(this.atlas, this.view);
    const wanted = Math.min(near, (0.4 * Math.min(width, height) * this.focus.zoom) / (scale * reach));
    if (wanted > 1.3) this.focus = { x, y, zoom: Math.min(MOST_ZOOM, wanted) };
    else if (this.focus.zoom > 1)
      this.focus = { x, y, zoom: outline.length > 0 ? Math.max(1, wanted) : this.focus.zoom };
    this.draw();
    this.onChoose?.(key);
    this.canvas.scrollIntoView({ block: 'nearest' });
  }

  private pick(at: [number, number], reach: number): void {
    const simplex = this.raster?.simplexNear(...at, reach) ?? -1;
    this.chosen = simplex < 0 ? undefined : spotAt(this.atlas, simplex);
    const key = this.table.reveal(simplex);
    this.draw();
    if (key >= 0) this.onChoose?.(key);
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
    this.redraw(true);
  }

  private redraw(changing = false): void {
    if (this.waiting) return;
    this.waiting = true;
    requestAnimationFrame(() => {
      this.waiting = false;
      this.draw(changing);
    });
  }

  private draw(changing = false): void {
    const rough = changing && this.slow;
    if (this.given && !rough) this.table.show(this.given);
    if (!this.given || this.canvas.clientWidth === 0) return;
    const { atlas, layer, view, canvas } = this;
    // More than the screen's pixels, which the browser averages into smooth edges.
    const began = performance.now();
    const density = rough ? 0.625 : devicePixelRatio > 1.5 && atlas.links.length < 20_000 ? 3 : 2;
    clearTimeout(this.refining);
    if (rough) this.refining = setTimeout(() => this.draw(), REST);
    // The page may scroll past a map that fits, and a finger moves one that is zoomed.
    canvas.classList.toggle('zoomed', this.focus.zoom > 1.01);
    if (
      this.raster?.width !== Math.round(density * view.width) ||
      this.raster.height !== Math.round(density * view.height)
    ) {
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
    if (!rough) this.slow = performance.now() - began > SLOW && atlas.links.length > 10_000;
    this.part('.over').setAttribute('viewBox', `0 0 ${view.width} ${view.height}`);
    this.fill('.over', overlayOf(atlas, layer, view, this.chosen));
    const legend = legendOf(atlas, layer, layer.image ? 1 : spacingOf(atlas, view), view.width);
    this.fill('.key', legend.picture);
    this.part('.key').setAttribute('viewBox', `0 0 ${view.width} ${legend.height}`);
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

  /** Shows the values under the pointer, or else those of what is chosen. */
  private point(pointer?: [number, number], reach = 0): void {
    if (!this.given) return;
    const [tip, { atlas, view, chosen }] = [this.part('.tip'), this];
    const under = (pointer && this.raster?.simplexNear(...pointer, reach)) ?? -1;
    const simplex = under < 0 && chosen && !this.layer.image ? chosen.simplex : under;
    const at =
      pointer && under >= 0
        ? pointer
        : [view.scale * (chosen?.x ?? 0) + view.x + 8, view.scale * (chosen?.y ?? 0) + view.y + 8];
    tip.hidden = simplex < 0;
    if (simplex < 0) return;
    const noun = ['node', 'link', 'triangle'][verticesAt(atlas, simplex).length - 1] ?? 'polygon';
    const rows = atlas.layers.map(({ title, values, ramp, bars }) => {
      const plain =
        ramp === 'flow'
          ? precise(values[simplex], scaleAt(atlas.scale, simplex))
          : rounded(values[simplex], ramp === 'change' ? 3 : 2);
      const text = bars?.[simplex] ? estimated(values[simplex], bars[simplex]) : plain;
      return markup`<tr><td>${title}</td><td>${Number.isNaN(values[simplex]) ? '–' : text.replace(/^-/, '−')}</td></tr>`;
    });
    this.fill('.tip', markup`<strong>${noun} ${nameAt(atlas, simplex)}</strong><table>${rows}</table>`);
    const top = at[1] + 14 + tip.offsetHeight < view.height ? at[1] + 14 : at[1] - 44 - tip.offsetHeight;
    tip.style.left = '0';
    tip.style.left = `${Math.max(0, Math.min(at[0] + 14, view.width - tip.offsetWidth))}px`;
    tip.style.top = `${Math.max(0, Math.min(top, view.height - tip.offsetHeight))}px`;
  }

  /** Saves what is in view, as `dirac-sp draw` would draw it. */
  private async export(format: 'svg' | 'png'): Promise<void> {
    const { atlas, layer, view } = this;
    if (!layer.image) this.draw();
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
