// Each observed value against what all the others predict for it. All of it runs after the inversion.
import { addReal, byte, int, pair, real, setByte, setReal } from '../basics/access';
import { add, first, lanes, mul, second, sub } from '../basics/arithmetic';
import { beginOf, isTrusted, Laws, Place, touchesGap, trustOf, variableOf, varianceOf } from './laws';
import { meanOf, Posterior } from './posterior';

function posteriorVariance(p: Posterior, index: i32): f64 {
  return second(pair(p.factor.pivot, index));
}

/** 1 − the value's weight in its own estimate. */
function freedomOf(p: Posterior, variable: i32): f64 {
  return max(1e-14, 1 - trustOf(p.laws, p.strengths, variable) * posteriorVariance(p, variable));
}

/** The prediction less the value. */
function missOf(p: Posterior, variable: i32): f64 {
  return real(p.solution, variable) / freedomOf(p, variable);
}

/** The miss squared, over its variance. 0 for a value that is unobserved or pinned. */
function surpriseOf(p: Posterior, variable: i32): f64 {
  const relative = abs(real(p.laws.noise, variable));
  if (relative === Infinity || relative < 2e-16) return 0;
  const noise = relative * real(p.strengths, Place.Noise + byte(p.laws.group, variable));
  const miss = missOf(p, variable);
  const aside = real(p.laws.noise, variable) < 0;
  return (miss * miss) / (aside ? noise + posteriorVariance(p, variable) : noise / freedomOf(p, variable));
}

/** As in src/filters/laws/outliers.ts. */
enum Verdict { Sound, Cleared, Unchecked, Suspect, Confirmed, Count }

/** Squared deviations: of a row that holds, of a value that is cleared, of a suspect, and of one that is glaring. */
enum Surprise { Holding = 4, Cleared = 9, Suspect = 16, Glaring = 100, Overwhelming = 400 }

/** While rows are heard, a variable's byte counts up to two that object to it, and notes a gap beside it. */
enum Heard { Twice = 2, Gap = 4 }

/** Hears one row on its most surprising value. `left` keeps the largest share of that surprise which a row retains. */
function hearRow(p: Posterior, row: i32, observed: i32, scores: usize, left: usize, heard: usize): void {
  const laws = p.laws;
  let top: f64 = 0;
  for (let e = beginOf(laws, row); e < beginOf(laws, row + 1); e++) top = max(top, real(scores, variableOf(laws, e)));
  for (let e = beginOf(laws, row); top > Surprise.Suspect && e < beginOf(laws, row + 1); e++) {
    const i = variableOf(laws, e);
    if (real(scores, i) < top) setReal(left, i, Infinity);
    if (real(left, i) === Infinity) continue;
    // The row's multiplier and its precision, were the value left out.
    const entry = second(pair(p.factor.lower, int(p.factor.slot, e)));
    const shift = (entry * trustOf(laws, p.strengths, i)) / freedomOf(p, i);
    const multiplier = real(p.solution, row) + shift * real(p.solution, i);
    const after = (multiplier * multiplier) / max(1e-300, -posteriorVariance(p, row) - shift * entry);
    const before = (real(p.solution, row) * real(p.solution, row)) / -posteriorVariance(p, row);
    if (after > Surprise.Holding) setReal(left, i, max(real(left, i), after > before ? 1 : after / top));
    // A link's own law is one witness for each way round it, and there are several if they predict most of it.
    const ownLaw = byte(laws.group, row) === Place.Law && byte(laws.group, i) === 1;
    const slack = varianceOf(laws, p.strengths, row) + 1 / trustOf(laws, p.strengths, i);
    const manyWays = freedomOf(p, i) > 0.7 || (slack < 0.5 && -posteriorVariance(p, row) * slack > 0.85);
    const objects = before > 0.03 * top;
    if (touchesGap(laws, row, observed)) setByte(heard, i, byte(heard, i) | Heard.Gap);
    else if (objects && ownLaw && manyWays) setByte(heard, i, (byte(heard, i) & Heard.Gap) | Heard.Twice);
    else if (objects && !ownLaw && !(byte(heard, i) & Heard.Twice)) setByte(heard, i, byte(heard, i) + 1);
  }
}

/**
 * Judges each value. A suspect is the most surprising one in each of its rows, and `far` (3 f64, one a dimension) from
 * its prediction. It is confirmed if two rows without gaps object to it, and all hold once it is left out: a true source
 * unbalances one end of a link, and a bad sensor both. A glaring one need not be far. One that was set aside is cleared
 * if it no longer looks wrong. observed: as in touchesGap. verdicts (out): one u8 a variable; counts (out): one f64 a verdict.
 */
export function judgeValues(p: Posterior, far: usize, observed: i32, verdicts: usize, counts: usize): void {
  const laws = p.laws;
  const bytes = (<usize>laws.variables) << 3;
  const scores = p.work;
  const left = scores + bytes;
  memory.fill(left, 0, bytes);
  memory.fill(verdicts, 0, <usize>laws.variables);
  memory.fill(counts, 0, 8 * Verdict.Count);
  for (let i = 0; i < laws.variables; i++) setReal(scores, i, real(laws.noise, i) < 0 ? 0 : surpriseOf(p, i));
  for (let row = laws.variables; row < laws.size; row++) hearRow(p, row, observed, scores, left, verdicts);
  for (let i = 0; i < laws.variables; i++) {
    const reach = abs(missOf(p, i)) / real(far, byte(laws.group, i));
    const surprise = surpriseOf(p, i);
    let verdict = Verdict.Sound;
    if (real(laws.noise, i) < 0) {
      if (surprise < Surprise.Cleared || (reach < 0.7 && surprise < Surprise.Glaring)) verdict = Verdict.Cleared;
    } else if (real(left, i) < Infinity && surprise > (reach > 1 ? Surprise.Suspect : Surprise.Glaring)) {
      const besideGap = (byte(verdicts, i) & Heard.Gap) !== 0;
      const witnessed = (byte(verdicts, i) & Heard.Twice) !== 0 || (!besideGap && surprise > Surprise.Overwhelming);
      if (witnessed && (reach > 1 ? 0.05 : 0.005) > real(left, i)) verdict = Verdict.Confirmed;
      else if (reach > 1 && !besideGap) verdict = Verdict.Suspect;
      // Beside a true source, leaving a good value out only moves the imbalance to the link's other end.
      else if (reach > 1 && real(left, i) < 1) verdict = Verdict.Unchecked;
    }
    setByte(verdicts, i, verdict);
    addReal(counts, verdict, 1);
  }
}

/** Takes back the values that are cleared, and sets aside those whose verdict is at least `least`. */
export function applyVerdicts(laws: Laws, verdicts: usize, least: i32): void {
  for (let i = 0; i < laws.variables; i++) {
    if (byte(verdicts, i) === Verdict.Cleared || byte(verdicts, i) >= least) setReal(laws.noise, i, -real(laws.noise, i));
  }
}

/** The correlation, over one dimension's trusted values, between the size of the estimate and that of the surprise. */
export function correlateSurprises(p: Posterior, dimension: i32): f64 {
  let count: f64 = 0;
  let sums = f64x2.splat(0);
  let squares = sums;
  let products: f64 = 0;
  for (let i = 0; i < p.laws.variables; i++) {
    if (byte(p.laws.group, i) !== dimension || !isTrusted(p.laws, i) || freedomOf(p, i) < 0.01) continue;
    // Square roots keep a few large values from deciding it.
    const both = f64x2.sqrt(lanes(abs(meanOf(p, i)), sqrt(surpriseOf(p, i))));
    count++;
    sums = add(sums, both);
    squares = add(squares, mul(both, both));
    products += first(both) * second(both);
  }
  const spreads = sub(mul(f64x2.splat(count), squares), mul(sums, sums));
  return (count * products - first(sums) * second(sums)) / sqrt(first(spreads) * second(spreads));
}

/** Adds for each dimension's trusted values, at 3·dimension: their number, Σ(x − value)²/noise, and Σ freedom. */
export function sumResiduals(p: Posterior, out: usize): void {
  for (let i = 0; i < p.laws.variables; i++) {
    if (trustOf(p.laws, p.strengths, i) === 0) continue;
    const at = 3 * byte(p.laws.group, i);
    addReal(out, at, 1);
    addReal(out, at + 1, (real(p.solution, i) * real(p.solution, i)) / real(p.laws.noise, i));
    addReal(out, at + 2, freedomOf(p, i));
  }
}

/** Lists the surprises of one dimension's trusted values, and returns their number. out: one f64 a variable. */
export function listSurprises(p: Posterior, dimension: i32, out: usize): i32 {
  let count = 0;
  for (let i = 0; i < p.laws.variables; i++) {
    if (byte(p.laws.group, i) === dimension && real(p.laws.noise, i) > 0 && surpriseOf(p, i) > 0) setReal(out, count++, surpriseOf(p, i));
  }
  return count;
}

/** Takes back every value that was set aside. */
export function trustAll(laws: Laws): void {
  for (let i = 0; i < laws.variables; i++) setReal(laws.noise, i, abs(real(laws.noise, i)));
}

/**
 * By how many standard errors one dimension's residuals follow the signed root of their estimates, beyond the estimates
 * themselves. Noise does not; a law that is not linear, such as a pipe's, does.
 */
export function bendOfLaw(p: Posterior, dimension: i32): f64 {
  let count: f64 = 0;
  let squares: f64 = 0;
  // With m the estimate, g its signed root and r the residual: Σ(m², g²), Σmg and Σ(rm, rg).
  let own = f64x2.splat(0);
  let mixed: f64 = 0;
  let along = own;
  for (let i = 0; i < p.laws.variables; i++) {
    if (byte(p.laws.group, i) !== dimension || !isTrusted(p.laws, i) || freedomOf(p, i) < 0.01) continue;
    const both = lanes(meanOf(p, i), copysign(sqrt(abs(meanOf(p, i))), meanOf(p, i)));
    count++;
    squares += real(p.solution, i) * real(p.solution, i);
    own = add(own, mul(both, both));
    mixed += first(both) * second(both);
    along = add(along, mul(both, f64x2.splat(real(p.solution, i))));
  }
  const slope = mixed / first(own);
  return abs(second(along) - slope * first(along)) / sqrt(((second(own) - slope * mixed) * squares) / count);
}
