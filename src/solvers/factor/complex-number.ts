export interface ComplexNumber {
  re: number;
  im: number;
}

export const complexNumber = (re: number, im = 0): ComplexNumber => ({ re, im });
export const magnitude = (a: ComplexNumber): number => Math.sqrt(a.re * a.re + a.im * a.im);
export const plus = (a: ComplexNumber, b: ComplexNumber): ComplexNumber => complexNumber(a.re + b.re, a.im + b.im);
export const minus = (a: ComplexNumber, b: ComplexNumber): ComplexNumber => complexNumber(a.re - b.re, a.im - b.im);
export const scaled = (a: ComplexNumber, by: number): ComplexNumber => complexNumber(a.re * by, a.im * by);
export const times = (a: ComplexNumber, b: ComplexNumber): ComplexNumber =>
  complexNumber(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const over = (a: ComplexNumber, b: ComplexNumber): ComplexNumber =>
  scaled(times(a, complexNumber(b.re, -b.im)), 1 / (b.re * b.re + b.im * b.im));

/** The root whose real part is not negative. */
export function squareRoot(a: ComplexNumber): ComplexNumber {
  const larger = Math.sqrt((magnitude(a) + Math.abs(a.re)) / 2);
  const smaller = Math.abs(a.im) / (2 * larger);
  const sign = a.im < 0 ? -1 : 1;
  return a.re >= 0 ? complexNumber(larger, sign * smaller) : complexNumber(smaller, sign * larger);
}
