// The one diverging scale of every picture of a signal.
import { interpolateRdBu } from 'd3-scale-chromatic';
import { DIMENSIONS, type Spinor } from '../../complex/spinor.ts';
import { addSignals } from '../../spectrum/measures.ts';

export const INK = '#24303c';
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

export const brief = (value: number, digits = 3): string =>
  Number.isNaN(value) ? 'unobserved' : String(Number(value.toPrecision(digits))).replace(/^-/, '−');

/** What a filter removed, with its caption. Where it would hardly show, it is drawn on a finer scale. */
export function removedPart(
  input: Spinor,
  output: Spinor,
  reach: number,
): { title: string; signal: Spinor; reach: number } {
  const signal = addSignals(input, output, -1);
  const times = [1000, 100, 10].find((factor) => factor * reachOf([signal]) <= 1.5 * reach) ?? 1;
  return { title: times > 1 ? `Removed, magnified ${times} times` : 'Removed', signal, reach: reach / times };
}
