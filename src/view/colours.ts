// The one diverging scale of every picture of a signal.
import { interpolateRdBu } from 'd3-scale-chromatic';
import { DIMENSIONS, type Spinor } from '../complex/spinor.ts';

export const INK = '#24303c';
export const OUTLINE = '#77828c';
export const UNOBSERVED = '#ffffff';
const HALF = 64;

/** From the most negative to the most positive. The middle is darkened to grey, so that zero shows on white. */
export const SHADES: string[] = Array.from({ length: 2 * HALF + 1 }, (_, k) => {
  const dimming = 1 - 0.1 * Math.exp(-(((k - HALF) / 16) ** 2));
  const channels = interpolateRdBu(0.95 - (0.45 * k) / HALF).match(/\d+/g) ?? [];
  return `#${channels
    .map((channel) =>
      Math.round(dimming * Number(channel))
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
});

/** A value's place among the shades, or NaN. */
export const shadeOf = (value: number, reach: number): number =>
  Math.round(HALF + HALF * Math.max(-1, Math.min(1, value / reach)));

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

export const brief = (value: number, digits = 3): string =>
  Number.isNaN(value) ? 'unobserved' : String(Number(value.toPrecision(digits))).replace(/^-/, '−');
