// A pen that writes SVG.
import { type Markup, markup } from '../markup.ts';
import { PALETTE } from './colours.ts';
import type { Pen } from './flow-map.ts';

export class SvgPen implements Pen {
  readonly shapes: Markup[] = [];

  triangle(colour: number, _: number, ax: number, ay: number, bx: number, by: number, cx: number, cy: number): void {
    this.shapes.push(markup`<path d="M${ax} ${ay} ${bx} ${by} ${cx} ${cy}z" fill="${PALETTE[colour]}"/>`);
  }

  polygon(colour: number, _: number, points: number[]): void {
    this.shapes.push(markup`<path d="M${points.map((value) => markup`${value} `)}z" fill="${PALETTE[colour]}"/>`);
  }

  line(colour: number, _: number, ax: number, ay: number, bx: number, by: number, width: number): void {
    this.shapes.push(
      markup`<path d="M${ax} ${ay} ${bx} ${by}" stroke="${PALETTE[colour]}" stroke-width="${width}" stroke-linecap="round"/>`,
    );
  }

  disc(colour: number, _: number, x: number, y: number, radius: number): void {
    this.shapes.push(markup`<circle cx="${x}" cy="${y}" r="${radius}" fill="${PALETTE[colour]}"/>`);
  }
}
