// Which simplex each pixel shows. It is worked out once for a view; new values then only look up a colour a pixel.

import { arrowhead, OUTLINED, type Pen, type Scene, trace } from '../marks.ts';
import { FILLS, fillOf, OUTLINE, UNOBSERVED } from './colours.ts';

const [NOTHING, EDGE, FIRST_PLACE] = [0, 1, 2];

/** A colour as the four bytes of a canvas pixel. */
function pixelOf(colour: string): number {
  const channels = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.of(...channels, 255).buffer)[0];
}
const PIXELS = FILLS.map(pixelOf);

export class Raster implements Pen {
  readonly width: number;
  readonly height: number;
  /** Pixels to one unit of the drawing. */
  private readonly density: number;
  private readonly owners: Int32Array;

  constructor(width: number, height: number, density: number) {
    [this.width, this.height, this.density] = [Math.round(width * density), Math.round(height * density), density];
    this.owners = new Int32Array(this.width * this.height);
  }

  draw(scene: Scene, xy: Float64Array, room: number): void {
    this.owners.fill(NOTHING);
    trace(scene, xy, room, this);
  }

  private span(owner: number, row: number, from: number, to: number): void {
    const { owners, width } = this;
    for (
      let at = row * width + Math.max(0, Math.round(from)), end = row * width + Math.min(width, Math.round(to));
      at < end;
      at++
    )
      owners[at] = owner;
  }

  private fill(owner: number, ax: number, ay: number, bx: number, by: number, cx: number, cy: number): void {
    if (ay > by) this.fill(owner, bx, by, ax, ay, cx, cy);
    else if (by > cy) this.fill(owner, ax, ay, cx, cy, bx, by);
    else {
      const { density } = this;
      for (
        let row = Math.max(0, Math.round(ay * density)), end = Math.min(this.height, Math.round(cy * density));
        row < end;
        row++
      ) {
        const y = (row + 0.5) / density;
        const long = ax + ((cx - ax) * (y - ay)) / (cy - ay);
        const short = y < by ? ax + ((bx - ax) * (y - ay)) / (by - ay) : bx + ((cx - bx) * (y - by)) / (cy - by || 1);
        this.span(owner, row, density * Math.min(long, short), density * Math.max(long, short));
      }
    }
  }

  private stroke(owner: number, ax: number, ay: number, bx: number, by: number, width: number, head: number): void {
    const scale = width / 2 / (Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2) || 1);
    const [dx, dy] = [scale * (by - ay), scale * (ax - bx)];
    this.fill(owner, ax + dx, ay + dy, bx + dx, by + dy, bx - dx, by - dy);
    this.fill(owner, ax + dx, ay + dy, ax - dx, ay - dy, bx - dx, by - dy);
    if (head > 0)
      this.fill(owner, ...(arrowhead(ax, ay, bx, by, head) as [number, number, number, number, number, number]));
  }

  private disc(owner: number, x: number, y: number, radius: number): void {
    const { density } = this;
    for (
      let row = Math.max(0, Math.round((y - radius) * density)),
        end = Math.min(this.height, Math.round((y + radius) * density));
      row < end;
      row++
    ) {
      const half = Math.sqrt(Math.max(0, radius ** 2 - ((row + 0.5) / density - y) ** 2));
      this.span(owner, row, density * (x - half), density * (x + half));
    }
  }

  triangle(place: number, ax: number, ay: number, bx: number, by: number, cx: number, cy: number): void {
    this.fill(FIRST_PLACE + place, ax, ay, bx, by, cx, cy);
  }

  link(place: number, ax: number, ay: number, bx: number, by: number, width: number, head: number): void {
    if (width >= OUTLINED) this.stroke(EDGE, ax, ay, bx, by, width + 1.1, head && head + 1);
    this.stroke(FIRST_PLACE + place, ax, ay, bx, by, width, head);
  }

  node(place: number, x: number, y: number, radius: number): void {
    if (radius >= OUTLINED) this.disc(EDGE, x, y, radius + 0.65);
    this.disc(FIRST_PLACE + place, x, y, radius);
  }

  /** The place of the simplex at a point of the drawing, or −1. */
  placeAt(x: number, y: number): number {
    const [column, row] = [x, y].map((value) => Math.floor(value * this.density));
    return column < 0 || column >= this.width
      ? -1
      : Math.max(-1, (this.owners[row * this.width + column] ?? NOTHING) - FIRST_PLACE);
  }

  paint(pixels: Uint32Array, values: Float64Array, reach: number): void {
    const { owners } = this;
    const colours = new Uint32Array(FIRST_PLACE + values.length).fill(pixelOf(UNOBSERVED));
    colours[EDGE] = pixelOf(OUTLINE);
    for (let place = 0; place < values.length; place++)
      colours[FIRST_PLACE + place] = PIXELS[fillOf(values[place], reach)];
    for (let at = 0; at < owners.length; at++) pixels[at] = colours[owners[at]];
  }
}
