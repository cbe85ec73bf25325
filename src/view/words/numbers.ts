// Numbers and labels as people read them. The command, the report and the playground all write them so.

export const rounded = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));

/** With at least `least` digits, and with as many as show two digits of `scale`, such as its error bar. */
export function precise(value: number, scale = 0, least = 4): string {
  const needed = scale > 0 && value ? Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(scale)) + 2 : 0;
  // A bar at the size of rounding says that the value is exact, and needs no digits of its own.
  return rounded(value, needed > 10 ? Math.max(least, 7) : Math.max(least, needed));
}

/** An estimate goes as far as the second digit of its error bar, and at least to the units. */
export function estimated(value: number, bar = 0, least = 4): string {
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(bar)));
  return bar > 1e-9 * Math.abs(value) && decimals <= 100
    ? String(Number(value.toFixed(decimals)) + 0)
    : precise(value, bar, least);
}

export const withBar = (value: number, bar = 0, least = 4): string =>
  `${estimated(value, bar, least)}${bar > 0 ? ` ± ${rounded(bar, 2)}` : ''}`;

/** A share that is small but no rounding error keeps two digits. */
export function percent(share: number): string {
  const small = share > SMALLEST_SHARE && share < 5e-4;
  return `${(100 * share).toFixed(small ? 1 - Math.floor(Math.log10(100 * share)) : 1)}%`;
}

/** A part of a signal with less of its energy is only the solver's error. */
export const SMALLEST_SHARE = 1e-13;

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/** A label that runs from right to left gets a mark on each side, so that it does not turn the arrows and numbers beside it. */
export const isolated = (label: string): string => (RIGHT_TO_LEFT.test(label) ? `\u200e${label}\u200e` : label);
