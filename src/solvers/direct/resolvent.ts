// With ε = 1/√τ and z = m + iε, the filtered signal is x = ε·Im[(D − z)⁻¹s̃ₙ], and all that the learning loop needs
// follows from the scalar F(z) = s̃ₙᵀ(D − z)⁻¹s̃ₙ and its derivative.
import {
  type ComplexNumber,
  complexNumber,
  magnitude,
  minus,
  over,
  plus,
  scaled,
  times,
} from '../factor/complex-number.ts';

/** εF and ε²F′, both divided by ‖s̃ₙ‖² so that they are at most 1, with bounds on their errors. */
export interface Resolvent {
  value: ComplexNumber;
  slope: ComplexNumber;
  valueError: number;
  slopeError: number;
}

/** The Rayleigh quotient of x, with a bound on its error. */
export function quotientOf(resolvent: Resolvent, mass: number, width: number): { value: number; error: number } {
  const { value, slope, valueError, slopeError } = resolvent;
  // This is 2‖x‖²/‖s̃ₙ‖².
  const squares = value.im - slope.re;
  const step = slope.im / squares;
  const margin = squares - valueError - slopeError;
  const error =
    margin > 0 ? (slopeError + Math.abs(step) * (valueError + slopeError)) / margin : Number.POSITIVE_INFINITY;
  return { value: mass + width * step, error: width * error };
}

export interface Sample extends Resolvent {
  mass: number;
}

/**
 * F at `mass`, from samples at other masses zⱼ with the same ε. It is Hermite's interpolation of F·Q, where
 * Q(z) = Π(z − z̄ⱼ)². For each eigenvalue the relative error is exactly Π|(z − zⱼ)/(z − z̄ⱼ)|², whatever the spectrum.
 */
export function interpolate(samples: Sample[], mass: number, width: number): Resolvent {
  const nodes = samples.map((sample) => (sample.mass - mass) / width);
  const weightAt = (at: number): { weight: ComplexNumber; growth: ComplexNumber } => {
    let weight = complexNumber(1);
    let growth = complexNumber(0);
    for (const node of nodes) {
      const factor = complexNumber(1, (node - at) / 2);
      weight = times(weight, times(factor, factor));
      growth = plus(growth, over(complexNumber(0, -1), factor));
    }
    return { weight, growth };
  };
  const here = weightAt(0);
  const truncation = nodes.reduce((product, node) => (product * node * node) / (node * node + 4), 1);
  let valueError = truncation;
  let slopeError = truncation * nodes.reduce((sum, node) => sum + 1 + 2 / Math.abs(node), 1);
  let value = complexNumber(0);
  let slope = complexNumber(0);
  samples.forEach((sample, j) => {
    const node = nodes[j];
    // Lagrange's basis function at 0, and its logarithmic derivatives at 0 and at its own node.
    let [basis, atZero, atNode] = [1, 0, 0];
    nodes.forEach((other, k) => {
      if (k === j) return;
      basis *= other / (other - node);
      atZero -= 1 / other;
      atNode += 1 / (node - other);
    });
    const own = weightAt(node);
    const scale = scaled(over(own.weight, here.weight), basis * basis);
    const rate = plus(own.growth, complexNumber(-2 * atNode));
    const onValue = minus(complexNumber(1), scaled(rate, node));
    const tilt = minus(complexNumber(2 * atZero), here.growth);
    const onSlope = plus(times(tilt, onValue), rate);
    const bySlope = minus(complexNumber(1), scaled(tilt, node));
    value = plus(value, times(scale, minus(times(onValue, sample.value), scaled(sample.slope, node))));
    slope = plus(slope, times(scale, plus(times(onSlope, sample.value), times(bySlope, sample.slope))));
    valueError += magnitude(scale) * (magnitude(onValue) * sample.valueError + Math.abs(node) * sample.slopeError);
    slopeError += magnitude(scale) * (magnitude(onSlope) * sample.valueError + magnitude(bySlope) * sample.slopeError);
  });
  return { value, slope, valueError, slopeError };
}
