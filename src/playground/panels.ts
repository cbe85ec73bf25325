// Three pictures of one complex, which pan and zoom together.
import type { Spinor } from '../complex/spinor.ts';
import { brief } from '../view/maps/colours.ts';
import { Raster } from '../view/maps/raster.ts';
import { drawnValues, fitted, nameOf, type Scene } from '../view/marks.ts';
import { markup } from '../view/markup.ts';
import { byId, fill } from './dom.ts';

const MOST_ZOOM = 5000;
const KEY_MOVES: Record<string, [number, number] | undefined> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, 40],
  ArrowDown: [0, -40],
};

export class Panels {
  private readonly canvases = [...byId('panels').querySelectorAll('canvas')];
  private scene?: Scene;
  private raster?: Raster;
  private image?: ImageData;
  private shown: ({ title: string; values: Float64Array; reach: number } | undefined)[] = [];
  /** A fitted point p is drawn at zoom·p + shift, as shares of the panel's side. */
  private view = { zoom: 1, x: 0, y: 0 };
  private waiting = false;
  private readonly pointers = new Map<number, [number, number]>();

  constructor() {
    new ResizeObserver(() => this.redraw()).observe(this.canvases[0]);
    for (const canvas of this.canvases) {
      canvas.onpointerdown = (event) => {
        canvas.setPointerCapture(event.pointerId);
        this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
        this.point(canvas, event.offsetX, event.offsetY);
      };
      canvas.onpointermove = (event) => this.drag(canvas, event);
      canvas.onpointerup = canvas.onpointercancel = (event) => this.pointers.delete(event.pointerId);
      canvas.onpointerleave = canvas.onblur = () => this.point(canvas, -1, -1);
      canvas.onwheel = (event) => {
        event.preventDefault();
        this.zoom(2 ** (-event.deltaY / (event.deltaMode ? 10 : 300)), event.offsetX, event.offsetY);
      };
      canvas.onkeydown = (event) => this.press(canvas, event);
    }
    byId('zoom-in').onclick = () => this.zoom(1.6);
    byId('zoom-out').onclick = () => this.zoom(1 / 1.6);
    byId('zoom-reset').onclick = () => this.open(this.scene, this.shown);
  }

  private get side(): number {
    return this.canvases[0].clientWidth;
  }

  open(scene: Scene | undefined, shown: Panels['shown'] = []): void {
    [this.scene, this.shown, this.view] = [scene, shown, { zoom: 1, x: 0, y: 0 }];
    byId('picture').hidden = !scene;
    this.draw();
  }

  /** Keeps the view, for signals in this sector alone or in both. */
  focus(sector: Scene['sector']): void {
    if (!this.scene || this.scene.sector === sector) return;
    this.scene.sector = sector;
    this.draw();
  }

  show(panel: number, title: string, signal: Spinor, reach: number): void {
    if (!this.scene) return;
    byId(`title-${panel}`).textContent = title;
    this.canvases[panel].setAttribute('aria-label', `${title} signal. Arrow keys pan; plus and minus zoom.`);
    this.shown[panel] = { title, values: drawnValues(this.scene, signal), reach };
    byId('tip').hidden = true;
    this.paint(panel);
  }

  private paint(panel: number): void {
    const { raster, image } = this;
    const shown = this.shown[panel];
    if (!raster || !image) return;
    if (shown) raster.paint(new Uint32Array(image.data.buffer), shown.values, shown.reach);
    else image.data.fill(255);
    this.canvases[panel].getContext('2d')?.putImageData(image, 0, 0);
  }

  private draw(): void {
    const { scene, side, view } = this;
    if (!scene || side === 0) return;
    // Twice the screen's pixels, which the browser averages into smooth edges.
    const density = devicePixelRatio > 1.5 && scene.complex.linkCount < 5000 && side < 500 ? 4 : 2;
    if (this.raster?.width !== density * side) {
      this.raster = new Raster(side, side, density);
      this.image = new ImageData(density * side, density * side);
      for (const canvas of this.canvases) canvas.width = canvas.height = density * side;
    }
    const xy = fitted(scene.positions, side, side, 14).map(
      (value, at) => view.zoom * value + side * (at & 1 ? view.y : view.x),
    );
    this.raster.draw(scene, xy, (view.zoom * side) ** 2);
    for (const panel of this.canvases.keys()) this.paint(panel);
  }

  private redraw(then?: () => void): void {
    if (this.waiting) return;
    this.waiting = true;
    requestAnimationFrame(() => {
      this.waiting = false;
      this.draw();
      then?.();
    });
  }

  private zoom(factor: number, x = this.side / 2, y = this.side / 2, then?: () => void): void {
    const { view, side } = this;
    const by = Math.max(0.5, Math.min(MOST_ZOOM, view.zoom * factor)) / view.zoom;
    this.view = {
      zoom: by * view.zoom,
      x: x / side + by * (view.x - x / side),
      y: y / side + by * (view.y - y / side),
    };
    byId('tip').hidden = true;
    this.redraw(then);
  }

  private drag(canvas: HTMLCanvasElement, { pointerId, offsetX: x, offsetY: y }: PointerEvent): void {
    const before = this.pointers.get(pointerId);
    if (!before) {
      this.point(canvas, x, y);
      return;
    }
    const other = [...this.pointers.values()].find((point) => point !== before);
    this.pointers.set(pointerId, [x, y]);
    if (other) {
      this.zoom(
        Math.hypot(x - other[0], y - other[1]) / (Math.hypot(before[0] - other[0], before[1] - other[1]) || 1),
        ...other,
      );
      return;
    }
    this.view.x += (x - before[0]) / this.side;
    this.view.y += (y - before[1]) / this.side;
    this.zoom(1);
  }

  /** The keyboard reads out whatever lies at the centre. */
  private press(canvas: HTMLCanvasElement, event: KeyboardEvent): void {
    const move = KEY_MOVES[event.key];
    const factor = { '+': 1.4, '=': 1.4, '-': 1 / 1.4 }[event.key];
    if ((!move && !factor) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const [dx, dy] = (move ?? [0, 0]).map((step) => step / (event.shiftKey ? 10 : 1) / this.side);
    this.view = { ...this.view, x: this.view.x + dx, y: this.view.y + dy };
    this.zoom(factor ?? 1, undefined, undefined, () => this.point(canvas, this.side / 2, this.side / 2));
  }

  private point(canvas: HTMLCanvasElement, x: number, y: number): void {
    const place = [0, 1, -1].map((step) => this.raster?.placeAt(x + step, y + step) ?? -1).find((found) => found >= 0);
    const tip = byId('tip');
    tip.hidden = place === undefined;
    if (place === undefined || !this.scene) return;
    const rows = this.shown.map(
      (shown) => shown && markup`<tr><td>${shown.title}</td><td>${brief(shown.values[place])}</td></tr>`,
    );
    fill('tip', markup`<strong>${nameOf(this.scene, place)}</strong><table>${rows}</table>`);
    const { left, top } = canvas.getBoundingClientRect();
    tip.style.left = `${Math.max(4, Math.min(left + x + 14, document.documentElement.clientWidth - tip.offsetWidth - 4))}px`;
    tip.style.top = `${top + y + 14}px`;
  }
}
