// Every colour of a map, in one palette. Each ramp runs from light to dark, and kinds of mark differ in shape too, so
// that nothing rests on telling hues apart.
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';

export const INK = '#24303c';
export const STEPS = 17;

function hexOf(channels: number[]): string {
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}
export const channelsOf = (colour: string): number[] =>
  colour[0] === '#'
    ? [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16))
    : (colour.match(/\d+/g) ?? []).map(Number);
const blend = (from: string, to: string, share: number): string =>
  hexOf(channelsOf(from).map((channel, k) => channel + share * (channelsOf(to)[k] - channel)));
const through = (light: string, middle: string, dark: string) => (share: number) =>
  share < 0.5 ? blend(light, middle, 2 * share) : blend(middle, dark, 2 * share - 1);

const RAMPS = {
  flow: through('#aebfd2', '#3f7cb6', '#08264d'),
  inferred: through('#f5cb93', '#e98a1e', '#a84b00'),
  change: through('#d3cbe0', '#8c68b5', '#38105e'),
  uncertainty: through('#c4d8d4', '#3c978b', '#023d37'),
  signed: (share: number) => interpolateRdBu(0.95 - 0.9 * share),
  level: (share: number) => interpolateViridis(1 - share),
  turn: (share: number) => blend(interpolateRdBu(0.9 - 0.8 * share), '#ffffff', 0.35),
};
export type Ramp = keyof typeof RAMPS;

const PLAIN = { paper: '#ffffff', ink: INK, outline: '#77828c', faint: '#c9cfd6', alarm: '#d0104c', source: '#00a676' };

/** A colour is its index here. */
export const PALETTE: string[] = [
  ...Object.values(PLAIN),
  ...Object.values(RAMPS).flatMap((ramp) =>
    Array.from({ length: STEPS }, (_, k) => hexOf(channelsOf(ramp(k / (STEPS - 1))))),
  ),
];
export const COLOUR = Object.fromEntries(Object.keys(PLAIN).map((name, k) => [name, k])) as Record<
  keyof typeof PLAIN,
  number
>;

/** Where a ramp starts in the palette. */
export const startOf = (ramp: Ramp): number => Object.keys(PLAIN).length + STEPS * Object.keys(RAMPS).indexOf(ramp);
export const stepOf = (share: number): number => Math.round((STEPS - 1) * Math.max(0, Math.min(1, share)));

export const brief = (value: number, digits = 3): string =>
  Number.isNaN(value) ? 'unobserved' : String(Number(value.toPrecision(digits))).replace(/^-/, '−');
