// A pen that sets pixels: for each, its colour in the palette and the simplex that it shows.
import { channelsOf, PALETTE } from './colours.ts';
import type { Pen } from './flow-map.ts';

const PIXELS = new Uint32Array(Uint8Array.from(PALETTE.flatMap((colour) => [...channelsOf(colour), 255])).buffer);

export class Raster implements Pen {
  readonly width: number;
  readonly height: number;
  readonly colours: Uint8Array;
  /** Pixels to one unit of the drawing. */
  private readonly density: number;
  private readonly simplices: Int32Array;

  constructor(width: number, height: number, density: number) {
    [this.width, this.height, this.density] = [Math.round(width * density), Math.round(height * density), density];
    this.colours = new Uint8Array(this.width * this.height);
    this.simplices = new Int32Array(this.width * this.height).fill(-1);
  }

  clear(): void {
    this.colours.fill(0);
    this.simplices.fill(-1);
  }

  private span(colour: number, simplex: number, row: number, from: number, to: number): void {
    const { colours, simplices: indices, width } = this;
    const end = row * width + Math.min(width, Math.round(to));
    for (let at = row * width + Math.max(0, Math.round(from)); at < end; at++) {
      colours[at] = colour;
      indices[at] = simplex;
    }
  }

  triangle(
    colour: number,
    simplex: number,
    ax: number,
    ay: number,
    bx: number,
    by: number,
    cx: number,
    cy: number,
  ): void {
    if (ay > by) this.triangle(colour, simplex, bx, by, ax, ay, cx, cy);
    else if (by > cy) this.triangle(colour, simplex, ax, ay, cx, cy, bx, by);
    else {
      const { density } = this;
      const end = Math.min(this.height, Math.round(cy * density));
      for (let row = Math.max(0, Math.round(ay * density)); row < end; row++) {
        const y = (row + 0.5) / density;
        const long = ax + ((cx - ax) * (y - ay)) / (cy - ay);
        const short = y < by ? ax + ((bx - ax) * (y - ay)) / (by - ay) : bx + ((cx - bx) * (y - by)) / (cy - by || 1);
        this.span(colour, simplex, row, density * Math.min(long, short), density * Math.max(long, short));
      }
    }
  }

  /** Each row of pixels is filled between its crossings of the sides, in pairs. */
  polygon(colour: number, simplex: number, points: number[]): void {
    const { density } = this;
    const crossings = new Map<number, number[]>();
    for (let at = 0; at < points.length; at += 2) {
      const [ax, ay, bx, by] = [at - 2, at - 1, at, at + 1].map((k) => density * (points.at(k) as number));
      const end = Math.min(this.height, Math.round(Math.max(ay, by)));
      for (let row = Math.max(0, Math.round(Math.min(ay, by))); row < end; row++)
        crossings.set(row, [...(crossings.get(row) ?? []), ax + ((bx - ax) * (row + 0.5 - ay)) / (by - ay)]);
    }
    for (const [row, all] of crossings) {
      all.sort((a, b) => a - b);
      for (let k = 1; k < all.length; k += 2) this.span(colour, simplex, row, all[k - 1], all[k]);
    }
  }

  /** A band along the line, cut off by the box round its ends. A wide one gets round ends. */
  line(colour: number, simplex: number, ax: number, ay: number, bx: number, by: number, width: number): void {
    const { density } = this;
    const across = Math.abs(bx - ax);
    const down = Math.max(1e-9, Math.abs(by - ay));
    const reach = Math.max(width * density, 1) / 2 / Math.sqrt(across ** 2 + down ** 2);
    const slope = (by < ay ? ax - bx : bx - ax) / down;
    const half = reach * (down + across ** 2 / down);
    const left = density * Math.min(ax, bx) - reach * down;
    const right = density * Math.max(ax, bx) + reach * down;
    const end = Math.min(this.height, Math.round(density * Math.max(ay, by) + reach * across));
    for (let row = Math.max(0, Math.round(density * Math.min(ay, by) - reach * across)); row < end; row++) {
      const middle = density * ax + slope * (row + 0.5 - density * ay);
      this.span(colour, simplex, row, Math.max(left, middle - half), Math.min(right, middle + half));
    }
    if (width < 2) return;
    this.disc(colour, simplex, ax, ay, width / 2);
    this.disc(colour, simplex, bx, by, width / 2);
  }

  disc(colour: number, simplex: number, x: number, y: number, radius: number): void {
    const { density } = this;
    const end = Math.min(this.height, Math.round((y + radius) * density));
    for (let row = Math.max(0, Math.round((y - radius) * density)); row < end; row++) {
      const half = Math.sqrt(Math.max(0, radius ** 2 - ((row + 0.5) / density - y) ** 2));
      this.span(colour, simplex, row, density * (x - half), density * (x + half));
    }
  }

  /** The index of the simplex at a point of the drawing or within `most` of it, or −1. */
  simplexNear(x: number, y: number, most: number): number {
    for (let reach = 0; reach <= most; reach += 0.5) {
      for (const [dx, dy] of [
        [0, 1],
        [0, -1],
        [1, 0],
        [-1, 0],
      ]) {
        const [column, row] = [x + reach * dx, y + reach * dy].map((value) => Math.floor(value * this.density));
        const simplex = column >= 0 && column < this.width ? this.simplices[row * this.width + column] : -1;
        if (simplex >= 0) return simplex;
      }
    }
    return -1;
  }

  paint(pixels: Uint32Array): void {
    const { colours } = this;
    for (let at = 0; at < colours.length; at++) pixels[at] = PIXELS[colours[at]];
  }
}
