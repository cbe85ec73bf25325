// The diverging scale of the paper's pictures.

import { interpolateRdBu } from 'd3-scale-chromatic';
import { DIMENSIONS } from '../../src/complex/dimensions.ts';
import type { Spinor } from '../../src/complex/spinor.ts';

export const OUTLINE = '#77828c';
export const UNOBSERVED = '#ffffff';
const HALF = 64;

/** From the most negative to the most positive. The middle is darkened to grey, so that zero shows on white. */
export const SHADES: string[] = Array.from({ length: 2 * HALF + 1 }, (_, k) => {
  const dimming = 1 - 0.06 * Math.exp(-(((k - HALF) / 16) ** 2));
  const channels = interpolateRdBu(0.95 - (0.45 * k) / HALF).match(/\d+/g) ?? [];
  return `#${channels
    .map((channel) =>
      Math.round(dimming * Number(channel))
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
});

/** All that a mark can be: a shade, then unobserved, then an exact zero, which is what lies outside a signal's sector. */
export const FILLS: string[] = [...SHADES, UNOBSERVED, '#f7f7f7'];

/** A value's place among the fills. */
export function fillOf(value: number, reach: number): number {
  if (!value) return SHADES.length + Number(value === 0);
  return Math.round(HALF + HALF * Math.max(-1, Math.min(1, value / reach)));
}

/** The size at which the scale ends: all but the largest half per cent of the values lie within it. */
export function reachOf(signals: Spinor[]): number {
  const reaches = signals.flatMap((signal) =>
    DIMENSIONS.map((key) => {
      const stride = Math.ceil(signal[key].length / 20_000);
      const sizes = signal[key].filter((value, at) => at % stride === 0 && Math.abs(value) > 0).map(Math.abs);
      return sizes.sort()[Math.floor(0.995 * sizes.length)] ?? 0;
    }),
  );
  return Number(Math.max(...reaches).toPrecision(2)) || 1;
}
